import { numbers, showNumbers, unevenHeight } from '../../specs/viewport/numbers-stage';
import { postsOf, servePosts, show } from '../../specs/viewport/posts-stage';
import { nextFrame, until } from '../../specs/viewport/stage';

describe('list-viewport keeps the first visible row on its pixel', () => {
  for (const [count, index] of [
    [2000, 500],
    [1_000_000, 900_000],
  ] as const) {
    describe(`at row ${index} of ${count}`, () => {
      async function scrolled() {
        const stage = await showNumbers(count);
        await stage.viewport.scrollToIndex(index);
        await stage.scrollBy(13);
        return { stage, list: stage.host.list, place: stage.place() };
      }

      it('when rows are prepended, and keeps its element', async () => {
        const { stage, list, place } = await scrolled();
        const [element] = stage.visibleRows();
        list.ids.update((ids) => [...numbers(-300, 0), ...ids]);
        await stage.fixture.whenStable();
        stage.expectPlace(place);
        await stage.settle();
        stage.expectPlace(place);
        expect(stage.visibleRows()[0]).toBe(element);
        expect(list.setRange.calls.mostRecent().args[0].start).toBe(index + 300);
      });

      it('when rows above are removed, rendered ones among them', async () => {
        const { stage, list, place } = await scrolled();
        list.ids.update((ids) => ids.filter((id) => id >= index || id < index - 100));
        await stage.settle();
        stage.expectPlace(place);
        stage.expectFilled();
      });

      it('when rows above change height without change detection', async () => {
        const { stage, place } = await scrolled();
        const above = stage.row(index - 1).firstElementChild as HTMLElement;
        above.style.height = '700px';
        // An observer made later is called later, and still before the frame is painted.
        await new Promise<void>((resolve) => {
          const observer = new ResizeObserver(() => {
            observer.disconnect();
            stage.expectPlace(place);
            resolve();
          });
          observer.observe(above);
        });
        await stage.settle();
        stage.expectPlace(place);
      });

      it('when scrolling up through rows never measured', async () => {
        const { stage } = await scrolled();
        for (const step of [40, 120, 330, 7, 250, 330, 330, 90, 330, 330]) {
          const { text, top } = stage.place();
          await stage.scrollBy(-step);
          stage.expectPlace({ text, top: top + step });
          stage.expectFilled();
        }
      });
    });
  }

  it('when rows above load', async () => {
    const stage = await showNumbers(2000, ({ list }) => list.isLoaded.set((id) => id >= 500));
    await stage.viewport.scrollToIndex(500);
    await stage.scrollBy(-100);
    const top = stage.topOf(stage.row(500));
    expect(stage.visibleRows()[0]!.dataset['kind']).toBe('placeholder');

    stage.host.list.isLoaded.set(() => true);
    await stage.settle();
    stage.expectPlace({ text: '500', top });
  });

  it('when one row grows by just what another shrinks', async () => {
    const stage = await showNumbers(2000, (page) => page.heightOf.set(() => 50));
    await stage.viewport.scrollToIndex(500);
    await stage.settle();
    (stage.row(499).firstElementChild as HTMLElement).style.height = '70px';
    (stage.row(503).firstElementChild as HTMLElement).style.height = '30px';
    (await stage.settle()).expectPlace({ text: '500', top: 0 });
  });

  it('when every row changes height', async () => {
    const stage = await showNumbers(2000);
    await stage.viewport.scrollToIndex(500);
    await stage.scrollBy(5);
    const place = stage.place();
    stage.host.heightOf.set((id) => unevenHeight(id) / 3 + 10);
    await stage.settle();
    stage.expectPlace(place);
    stage.expectFilled();
  });

  it('and holds the next row if that row is removed or moves away', async () => {
    const stage = await showNumbers(2000);
    await stage.viewport.scrollToIndex(500);
    const top = stage.topOf(stage.row(501));
    stage.host.list.ids.update((ids) => [500, ...ids.filter((id) => id !== 500)]);
    await stage.settle();
    stage.expectPlace({ text: '501', top });

    stage.host.list.ids.update((ids) => ids.filter((id) => id !== 499));
    await stage.settle();
    stage.expectPlace({ text: '501', top });
  });

  for (const [first, last] of [
    [100, 160],
    [0, 160],
    [20, 400],
  ] as const) {
    it(`and skips no post if ${first} to ${last} are deleted around it`, async () => {
      const { server } = servePosts(1000, [], 200);
      const stage = await show().settle();
      await stage.viewport.scrollToIndex(125);
      await stage.settle();

      server.items.splice(first, last + 1 - first);
      await stage.host.list.fetchFirstPage();
      await stage.settle();
      expect(stage.place()).toEqual({ text: `Post ${last + 1}`, top: 0 });
    });
  }

  for (const beyond of [0, 1, 2]) {
    it(`and goes on from the top if the rows in view and ${beyond} more are deleted`, async () => {
      const stage = await showNumbers(2000);
      await stage.viewport.scrollToIndex(500);
      await stage.scrollBy(13);
      await stage.settle();

      const next = stage.viewport.visibleRange().end + beyond;
      stage.host.list.ids.update((ids) => ids.filter((id) => id < 500 - 10 * beyond || id >= next));
      (await stage.settle()).expectPlace({ text: `${next}`, top: 0 });
    });
  }

  it('and stays where it is in a tall row that another replaces', async () => {
    const stage = await showNumbers(2000, (page) => page.heightOf.set(() => 2000));
    await stage.viewport.scrollToIndex(500);
    await stage.scrollBy(300);
    await stage.settle();
    stage.host.list.ids.update((ids) => ids.map((id) => (id === 500 ? 9000 : id)));
    (await stage.settle()).expectPlace({ text: '9000', top: -300 });
  });

  it('when the scrollbar is corrected after a scroll, and not before', async () => {
    const stage = await showNumbers(1_000_000);
    await stage.viewport.scrollToIndex(400_000);
    const start = stage.scroller.scrollTop;
    stage.scroller.scrollTop += 300;
    await new Promise((resolve) => stage.scroller.addEventListener('scroll', resolve));
    await nextFrame();
    expect(stage.scroller.scrollTop).toBe(start + 300);
    const place = stage.place();
    await until(() => stage.scroller.scrollTop < start + 100);
    stage.expectPlace(place);
  });

  it('all the way up to the first row, which ends at the top', async () => {
    const stage = await showNumbers(2000);
    await stage.viewport.scrollToIndex(40);
    while (stage.scroller.scrollTop > 0) {
      const { text, top } = stage.place();
      const step = Math.min(150, stage.scroller.scrollTop);
      await stage.scrollBy(-step);
      stage.expectPlace({ text, top: top + step });
    }
    expect(stage.place()).toEqual({ text: '0', top: 0 });
  });

  it('when rows arrive between a scroll to the end and its event', async () => {
    const stage = await showNumbers(100);
    stage.scroller.scrollTop = stage.scroller.scrollHeight;
    stage.host.list.ids.set(numbers(-50, 160));
    stage.fixture.detectChanges();
    await stage.settle();
    expect(Math.abs(stage.bottomOf(stage.row(149)) - 400)).toBeLessThanOrEqual(1);
  });

  it('except at the very top, where new rows show', async () => {
    const stage = await showNumbers(100);
    await stage.scrollBy(200);
    await stage.scrollBy(-200);
    stage.host.list.ids.update((ids) => [-2, -1, ...ids]);
    await stage.settle();
    expect(stage.place()).toEqual({ text: '-2', top: 0 });
  });

  it('when a refresh finds more new posts than the store keeps loaded', async () => {
    const { server } = servePosts(300, [], 200);
    const stage = await show().settle();
    await stage.viewport.scrollToIndex(50);
    await stage.settle();
    const place = stage.place();
    const input = stage.row(50).querySelector('input');

    server.items.unshift(...postsOf(1000, 1100));
    await stage.host.list.fetchFirstPage();
    await stage.settle();
    stage.expectPlace(place);
    expect(stage.row(150).querySelector('input')).toBe(input);
  });

  it('when the next page arrives below', async () => {
    const { server } = servePosts(300);
    const stage = await show().settle();
    server.hold('list');
    await stage.scrollBy(100_000);
    await until(() => stage.find('.list-more') && !stage.find('.list-skeleton'));
    const place = stage.place();
    server.release();
    await stage.settle();
    expect(stage.host.list.data().length).toBeGreaterThan(60);
    stage.expectPlace(place);
  });
});
