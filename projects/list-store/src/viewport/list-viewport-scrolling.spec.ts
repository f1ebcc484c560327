import { TestBed } from '@angular/core/testing';
import { numbers, NumbersPage, showNumbers } from '../../specs/viewport/numbers-stage';
import { servePosts, show } from '../../specs/viewport/posts-stage';
import { nextFrame, painted, Stage, until } from '../../specs/viewport/stage';

describe('list-viewport', () => {
  describe('scrollToIndex', () => {
    it('lands exactly among 1,000,000 uneven rows', async () => {
      const stage = await showNumbers(1_000_000);
      for (const index of [777_777, 3, 500_001, 500_020, 999_900, 64, 0]) {
        await stage.viewport.scrollToIndex(index);
        stage.expectPlace({ text: `${index}`, top: 0 });
        await stage.settle();
        stage.expectPlace({ text: `${index}`, top: 0 });
        stage.expectFilled();
      }
    });

    it('reaches the last of 1,000,000 rows, as does the scrollbar', async () => {
      const stage = await showNumbers(1_000_000);
      await stage.viewport.scrollToIndex(999_999);
      expect(Math.abs(stage.bottomOf(stage.row(999_999)) - 400)).toBeLessThanOrEqual(1);

      await stage.scrollBy(-stage.scroller.scrollHeight / 2);
      expect(Number(stage.place().text) / 1_000_000).toBeCloseTo(0.5, 1);
      await stage.scrollBy(stage.scroller.scrollHeight);
      expect(Math.abs(stage.bottomOf(stage.row(999_999)) - 400)).toBeLessThanOrEqual(1);
      await stage.scrollBy(-stage.scroller.scrollHeight);
      expect(stage.place()).toEqual({ text: '0', top: 0 });
    });

    it('stays on the row while it and its neighbours load', async () => {
      const stage = await showNumbers(5000, ({ list }) => list.isLoaded.set((id) => id < 20));
      await stage.viewport.scrollToIndex(3000);
      stage.host.list.isLoaded.set((id) => id > 3001);
      await stage.settle();
      stage.host.list.isLoaded.set(() => true);
      await stage.settle();
      stage.expectPlace({ text: '3000', top: 0 });
    });

    it('waits for a list that is not ready', async () => {
      const { server } = servePosts(50);
      server.hold();
      const stage = show();
      const done = stage.viewport.scrollToIndex(30);
      await server.whenHeld();
      await painted();
      await expectAsync(done).toBePending();
      server.release();
      await done;
      await stage.settle();
      stage.expectPlace({ text: 'Post 30', top: 0 });
    });

    it('takes an index past the end for the last row, and refuses a bad one', async () => {
      const stage = await showNumbers(100);
      await stage.viewport.scrollToIndex(5000);
      expect(stage.visibleRows().at(-1)).toBe(stage.row(99));
      for (const bad of [-1, 1.5, NaN]) {
        await expectAsync(stage.viewport.scrollToIndex(bad)).toBeRejectedWithError(/whole number/);
      }
    });

    it('resolves when a later call or the end of the viewport overtakes it', async () => {
      const stage = await showNumbers(0, ({ list }) => list.state.set('restoring'));
      const first = stage.viewport.scrollToIndex(1);
      const second = stage.viewport.scrollToIndex(2);
      await expectAsync(first).toBeResolved();
      stage.fixture.destroy();
      await expectAsync(second).toBeResolved();
    });
  });

  it('scrolls to a key, and stays put for one that the list lacks', async () => {
    const { all } = servePosts(50);
    const stage = await show().settle();
    await stage.viewport.scrollToKey(all.keyOf(25));
    await stage.viewport.scrollToKey(all.keyOf(999));
    await stage.settle();
    stage.expectPlace({ text: 'Post 25', top: 0 });
  });

  it('pages to the end of a list as it is scrolled, showing every row in order', async () => {
    servePosts(150);
    const stage = await show().settle();
    const seen = new Set(stage.rows().map((row) => row.textContent!.trim()));
    while (!seen.has('End of list')) {
      await stage.scrollBy(300);
      await stage.fixture.whenStable();
      for (const row of stage.rows()) seen.add(row.textContent!.trim());
    }
    expect([...seen].filter((it) => it)).toEqual([
      ...numbers(0, 150).map((id) => `Post ${id}`),
      'End of list',
    ]);
  });

  it('fills the view in the very frame of a jump', async () => {
    const stage = await showNumbers(100_000);
    stage.scroller.addEventListener('scroll', async () => {
      await nextFrame();
      stage.expectFilled();
    });
    await stage.scrollBy(1_000_000);
    expect(Number(stage.place().text)).toBeGreaterThan(10_000);
  });

  it('renders and reads only rows near the view, however long the list', async () => {
    const stage = await showNumbers(1_000_000);
    stage.host.list.reads = 0;
    await stage.scrollBy(2_000_000);
    expect(stage.rows().length).toBeLessThan(20);
    expect(stage.host.list.reads).toBeLessThan(500);
    const indices = stage.visibleRows().map((row) => Number(row.dataset['index']));
    expect(stage.host.list.setRange.calls.mostRecent().args).toEqual([
      { start: indices[0], end: indices.at(-1)! + 1 },
    ]);
  });

  it('keeps a scroll that came before it was ready, as during hydration', async () => {
    const fixture = TestBed.createComponent(NumbersPage);
    fixture.componentInstance.list.ids.set(numbers(0, 1000));
    fixture.detectChanges();
    const stage = new Stage(fixture);
    stage.scroller.scrollTop = 700;
    const place = stage.place();
    expect(place.text).not.toBe('0');
    (await stage.settle()).expectPlace(place);
  });

  it('lets a smooth scroll away from the end run on', async () => {
    const stage = await showNumbers(5000);
    await stage.viewport.scrollToIndex(4999);
    await stage.settle();
    const write = spyOn(stage.scroller, 'scrollTo');
    stage.scroller.scrollTop -= 350;
    await new Promise((resolve) => stage.scroller.addEventListener('scroll', resolve));
    await nextFrame();
    expect(write).not.toHaveBeenCalled();
  });

  it('copes with rows that have no height', async () => {
    const stage = await showNumbers(5000, (page) => page.heightOf.set((id) => (id % 10 ? 0 : 50)));
    expect(stage.bottomOf(stage.rows().at(-1)!)).toBeGreaterThan(400);
  });

  describe('with rowHeight', () => {
    it('gives every row that height and measures none', async () => {
      const stage = await showNumbers(1000, (page) => page.rowHeight.set(30));
      const measure = spyOn(Element.prototype, 'getBoundingClientRect').and.callThrough();
      await stage.scrollBy(3015);
      expect(
        measure.calls.all().some(({ object }) => (object as Element).matches('.list-row')),
      ).toBeFalse();
      expect(stage.place()).toEqual({ text: '100', top: -15 });
      expect(stage.scroller.scrollHeight).toBe(30_000);
    });

    it('refuses a height that is not a positive number', () => {
      const fixture = TestBed.createComponent(NumbersPage);
      fixture.componentInstance.rowHeight.set(0);
      expect(() => fixture.detectChanges()).toThrowError(/rowHeight must be .* but is 0/);
    });
  });

  describe('sections', () => {
    async function sectioned() {
      servePosts(1500, [], 2000).sectionSize = 500;
      return show().settle();
    }

    it('sticks the header deep in a long section, and lands a row just below it', async () => {
      const stage = await sectioned();
      await stage.viewport.scrollToIndex(902);
      await stage.settle();
      const header = stage.find('.list-stuck')!;
      expect(stage.textOf('.list-stuck')).toBe('Part 1');
      expect(stage.topOf(header)).toBeCloseTo(0, 0);
      stage.expectPlace({ text: 'Post 900', top: stage.bottomOf(header) });
      const { left, top } = header.getBoundingClientRect();
      expect(header.contains(document.elementFromPoint(left + 20, top + 10))).toBeTrue();
    });

    it('changes the header at a boundary without moving the rows', async () => {
      const stage = await sectioned();
      await stage.viewport.scrollToIndex(508);
      await stage.settle();
      const stuck = new Set<string | undefined>();
      for (let step = 0; step < 12; step++) {
        const row = stage.visibleRows().find((it) => it.dataset['kind'] === 'item')!;
        const top = stage.topOf(row);
        await stage.scrollBy(-70);
        stage.expectPlace({ text: row.textContent!.trim(), top: top + 70 });
        expect(stage.topOf(stage.find('.list-stuck')!)).toBeCloseTo(0, 0);
        stuck.add(stage.textOf('.list-stuck'));
      }
      expect([...stuck]).toEqual(['Part 1', 'Part 0']);
    });

    it('holds the rows still when a slow scroll up reaches the header that is stuck', async () => {
      const stage = await sectioned();
      await stage.viewport.scrollToIndex(510);
      await stage.settle();
      for (let step = 0; step < 100 && stage.place().text !== 'Post 500'; step++) {
        const { text, top } = stage.place();
        await stage.scrollBy(-8);
        stage.expectPlace({ text, top: top + 8 });
      }
      expect(stage.place().text).toBe('Post 500');
    });
  });

  describe('size', () => {
    it('follows its own size', async () => {
      const stage = await showNumbers(1000);
      await stage.viewport.scrollToIndex(300);
      stage.find('.box')!.style.cssText = 'height: 1500px; width: 300px';
      await stage.settle();
      expect(stage.scroller.clientHeight).toBe(1500);
      stage.expectFilled();
      stage.expectPlace({ text: '300', top: 0 });
    });

    it('fills itself when first shown after being hidden, with no warning', async () => {
      const warn = spyOn(console, 'warn');
      const fixture = TestBed.createComponent(NumbersPage);
      fixture.nativeElement.hidden = true;
      fixture.componentInstance.list.ids.set(numbers(0, 1000));
      const stage = await new Stage(fixture).settle();
      const done = stage.viewport.scrollToIndex(600);
      await stage.settle();
      fixture.nativeElement.hidden = false;
      await done;
      stage.expectPlace({ text: '600', top: 0 });
      stage.expectFilled();
      expect(warn).not.toHaveBeenCalled();
    });

    it('measures rightly inside a scaled ancestor', async () => {
      const stage = await showNumbers(1000);
      stage.find('.box')!.style.transform = 'scale(0.5)';
      await stage.viewport.scrollToIndex(600);
      stage.find('.box')!.style.transform = '';
      expect(Math.abs(stage.topOf(stage.row(600)))).toBeLessThanOrEqual(2);
    });

    it('warns when it has no height', async () => {
      const warn = spyOn(console, 'warn');
      const stage = await showNumbers(100);
      stage.find('.box')!.style.height = 'auto';
      await until(() => warn.calls.any());
      expect(warn).toHaveBeenCalledOnceWith(
        jasmine.stringMatching(/"Numbers" has no height.*Give/),
      );
    });
  });
});
