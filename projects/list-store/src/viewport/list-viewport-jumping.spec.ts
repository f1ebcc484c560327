import { TestBed } from '@angular/core/testing';
import { postsOf, servePosts, show } from '../../specs/viewport/posts-stage';
import { type Stage, until } from '../../specs/viewport/stage';

async function open(sectionSize?: number) {
  const posts = servePosts(20_000);
  Object.assign(posts, { sectionSize, listOptions: { randomAccess: true, keepPrevious: true } });
  const stage = await show().settle();
  const pages = () => posts.server.requests.filter(({ kind }) => kind === 'list').length;
  return { stage, server: posts.server, pages };
}

const firstPosition = (stage: Stage<unknown>) => Number(stage.visibleRows()[0]!.ariaPosInSet);

describe('list-viewport with randomAccess', () => {
  afterEach(() => sessionStorage.removeItem('ngx-list-store:places'));

  it('lands on a far row with scrollToIndex, in two requests', async () => {
    const { stage, pages } = await open();
    await stage.viewport.scrollToIndex(15_000);
    (await stage.settle()).expectPlace({ text: 'Post 15000', top: 0 });
    stage.expectFilled();
    expect([pages(), stage.row(15_000).ariaSetSize]).toEqual([3, '20000']);
  });

  it('goes to the last row on End, and keeps the focus on it', async () => {
    const { stage, pages } = await open(7);
    stage.scroller.focus();
    stage.press('End');
    await stage.settle();
    expect(document.activeElement!.textContent!.trim()).toBe('Post 19999');
    expect(stage.bottomOf(stage.find('[data-kind=end]')!)).toBeCloseTo(400, 0);
    expect(pages()).toBe(2);
  });

  it('keeps the row that a drag rests on at its pixel, as headers and items come', async () => {
    const { stage, server } = await open(7);
    server.hold();
    await stage.scrollBy(stage.scroller.scrollHeight / 2);
    await server.whenHeld();
    const position = firstPosition(stage);
    const top = stage.topOf(stage.visibleRows()[0]!);
    server.release();
    (await stage.settle()).expectPlace({ text: `Post ${position - 1}`, top });
  });

  it('keeps its row while the stretch above and the total prove different', async () => {
    const { stage, server } = await open(7);
    await stage.viewport.scrollToIndex(9000);
    await stage.settle();
    server.items.splice(2000, 0, ...postsOf(50_000, 50_400));
    for (let steps = 0; steps < 20; steps++) {
      if (steps === 10) server.items.splice(3000, 900);
      const { text, top } = stage.place();
      await stage.scrollBy(-250);
      (await stage.settle()).expectPlace({ text, top: top + 250 });
    }
    const place = stage.place();
    server.items.splice(0, 0, ...postsOf(60_000, 60_200));
    await stage.host.list.fetchFirstPage();
    (await stage.settle()).expectPlace(place);
    expect(stage.host.list.data().itemCount).toBe(server.items.length);
  });

  it('returns to a far row after a reload that has lost the list', async () => {
    const { stage } = await open(7);
    await stage.viewport.scrollToIndex(12_000);
    await (await stage.settle()).scrollBy(17);
    const place = stage.place();
    dispatchEvent(new PageTransitionEvent('pagehide'));
    TestBed.resetTestingModule();
    const again = await open(7);
    (await again.stage.settle()).expectPlace(place);
    expect(again.pages()).toBeLessThanOrEqual(3);
  });

  it('says once that an unknown stretch is offline, and loads it on reconnecting', async () => {
    const { stage, server } = await open();
    server.fail();
    for (const index of [5000, 9000]) {
      await stage.viewport.scrollToIndex(index);
      await stage.settle();
      const alerts = [...stage.fixture.nativeElement.querySelectorAll('[role=alert]')];
      expect(alerts.map((it) => it.dataset.placement)).toEqual(['banner']);
    }
    server.release();
    dispatchEvent(new Event('online'));
    (await stage.settle()).expectPlace({ text: 'Post 9000', top: 0 });
    expect(stage.find('[role=alert]')).toBeNull();
  });
});

describe('list-viewport with keepPrevious', () => {
  it('dims the old rows where they are, and goes to the top with the new', async () => {
    const { stage, server } = await open();
    const rows = stage.find('[role=list]')!;
    await stage.viewport.scrollToIndex(700);
    const place = (await stage.settle()).place();
    server.hold();
    stage.host.search.set('77');
    await until(() => rows.ariaBusy === 'true');
    stage.expectPlace(place);
    expect([getComputedStyle(rows).opacity, stage.textOf('[role=status]')]).toEqual([
      '0.6',
      'Loading…',
    ]);
    server.release();
    (await stage.settle()).expectPlace({ text: 'Post 77', top: 0 });
    expect([getComputedStyle(rows).opacity, rows.ariaBusy]).toEqual(['1', 'false']);
  });

  it('keeps a scrollToIndex for the new rows', async () => {
    const { stage } = await open();
    stage.host.search.set('77');
    await stage.viewport.scrollToIndex(30);
    await stage.settle();
    expect([firstPosition(stage), stage.place().text]).toEqual([
      31,
      jasmine.stringContaining('77'),
    ]);
  });

  it('shows a failure in place of the old rows', async () => {
    const { stage, server } = await open();
    server.fail();
    stage.host.search.set('77');
    await stage.settle();
    expect([stage.rows(), stage.find('[role=alert]')?.dataset['placement']]).toEqual([[], 'full']);
  });
});
