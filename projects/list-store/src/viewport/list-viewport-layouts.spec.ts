import { TestbedHarnessEnvironment } from '@angular/cdk/testing/testbed';
import { TestBed } from '@angular/core/testing';
import { ListViewportHarness } from 'ngx-list-store/testing';
import {
  type Layout,
  type LayoutStage,
  serveLayout,
  showLayout,
} from '../../specs/viewport/layout-stage';
import { postsOf } from '../../specs/viewport/posts-stage';

const LAYOUTS: Record<string, Layout> = {
  'in the window': { scroller: 'window' },
  'in a mat-sidenav-content': { scroller: 'sidenav' },
  'as a grid': { scroller: 'own box', isGrid: true },
  reversed: { scroller: 'own box', isReversed: true },
  'as a grid in the window': { scroller: 'window', isGrid: true },
  'as a reversed grid in a mat-sidenav-content': {
    scroller: 'sidenav',
    isGrid: true,
    isReversed: true,
  },
};

function expectNear(pixels: number, wanted: number) {
  expect(Math.abs(pixels - wanted))
    .withContext(`${pixels} px for ${wanted}`)
    .toBeLessThanOrEqual(1);
}

/** The lines are in order, and reach from the top of the view to its bottom with no gap but the grid's. */
function expectSeamless(stage: LayoutStage) {
  const gap = stage.host.layout.isGrid ? 10 : 0;
  const header = stage.find('.list-stuck');
  let covered = header ? stage.bottomOf(header) : 0;
  for (const row of stage.visibleRows()) {
    expect(stage.topOf(row)).toBeLessThanOrEqual(covered + gap + 1);
    covered = stage.bottomOf(row);
  }
  expect(covered + gap).toBeGreaterThanOrEqual(stage.viewHeight - 1);
  const step = stage.host.layout.isReversed ? -1 : 1;
  expect(stage.ids()).toEqual(stage.ids().map((_, at) => stage.ids()[0]! + step * at));
}

for (const [name, given] of Object.entries(LAYOUTS)) {
  describe(`list-viewport ${name}`, () => {
    const layout = { ...given, randomAccess: true };

    async function openAt(index: number, count = 100_000) {
      const posts = serveLayout(layout, count, 41);
      const stage = await showLayout().settle();
      await stage.viewport.scrollToIndex(index);
      await stage.settle();
      return { stage, ...posts };
    }

    it('lands a row at the top, the middle and the bottom, under its sticky header', async () => {
      const { stage, all } = await openAt(70_000);
      const id = stage.ids()[0]! + 9;
      const land = async (align) => {
        await stage.viewport.scrollToKey(all.keyOf(id), { align });
        await stage.settle();
        expectSeamless(stage);
        return [stage.topOf(stage.post(id)), stage.bottomOf(stage.post(id))] as const;
      };
      const [top] = await land('top');
      expect(stage.textOf('.list-stuck')).toBe(`Part ${Math.floor(id / 41)}`);
      expectNear(stage.topOf(stage.find('.list-stuck')!), 0);
      expectNear(top, stage.bottomOf(stage.find('.list-stuck')!));
      const middle = await land('center');
      expectNear((middle[0] + middle[1]) / 2, stage.viewHeight / 2);
      expect(await land('nearest')).toEqual(middle);
      expectNear((await land('bottom'))[1], stage.viewHeight);
      await stage.scrollBy(-300);
      expectNear((await land('nearest'))[1], stage.viewHeight);
    });

    it('moves pixel for pixel through rows never measured, both ways', async () => {
      const { stage } = await openAt(50_000);
      for (const step of [-40, -150, -7, -150, -150, -90, 150, 150, 150, 150, 150, 33]) {
        const id = step < 0 ? stage.ids()[0]! : stage.ids().at(-1)!;
        const top = stage.topOf(stage.post(id));
        await stage.scrollBy(step);
        await stage.fixture.whenStable();
        stage.expectPlace({ text: `Post ${id}`, top: top - step });
        expectSeamless(stage);
      }
    });

    it('keeps its row while others arrive, leave and change height above', async () => {
      const { stage, server, all } = await openAt(500, 1000);
      await stage.scrollBy(13);
      const place = (await stage.settle()).itemPlace();
      const above = stage.rows().findLast((row) => stage.bottomOf(row) < 0)!;
      (above.firstElementChild as HTMLElement).style.height = '300px';
      (await stage.settle()).expectPlace(place);
      server.items.unshift(...postsOf(5000, 5007));
      await stage.host.list.fetchFirstPage();
      (await stage.settle()).expectPlace(place);
      all.hide([stage.ids()[0]! + (layout.isReversed ? 7 : -7)]);
      (await stage.settle()).expectPlace(place);
    });

    it('reaches both ends of 100,000 rows by the scrollbar', async () => {
      const { stage } = await openAt(500);
      const [top, bottom] = layout.isReversed ? [99_999, 0] : [0, 99_999];
      await stage.scrollBy(10_000_000);
      expect((await stage.settle()).ids().at(-1)).toBe(bottom);
      const { scrollTop, scrollHeight, clientHeight } = stage.parent;
      expectNear(scrollTop, scrollHeight - clientHeight);
      await stage.scrollBy(-10_000_000);
      await stage.settle();
      expect(stage.post(top)).toBeDefined();
      expect(stage.parent.scrollTop).toBeLessThan(50);
    });

    it('returns to its row after a reload', async () => {
      const { stage } = await openAt(50_000);
      await stage.scrollBy(17);
      const place = (await stage.settle()).itemPlace();
      dispatchEvent(new PageTransitionEvent('pagehide'));
      TestBed.resetTestingModule();
      serveLayout(layout, 100_000, 41);
      (await (await showLayout().settle()).settle()).expectPlace(place);
    });

    it('starts a new query at row 0', async () => {
      const { stage } = await openAt(50_000);
      stage.host.search.set('7');
      await stage.settle();
      expect(stage.ids().at(layout.isReversed ? -1 : 0)).toBe(7);
      expect(stage.viewport.visibleRange().start).toBe(0);
    });

    it('goes by the keys as they point, and keeps the focus in view', async () => {
      const { stage } = await openAt(300, 1000);
      const focused = () => document.activeElement!;
      stage.scroller.focus({ preventScroll: true });
      stage.press('ArrowDown');
      for (const key of [...Array(20).fill('ArrowDown'), ...Array(20).fill('ArrowUp')]) {
        const before = focused();
        stage.press(key);
        expect(stage.topOf(focused()) > stage.topOf(before)).toBe(key === 'ArrowDown');
        expect(stage.visibleRows()).toContain(focused() as HTMLElement);
        expect(stage.bottomOf(focused())).toBeLessThanOrEqual(stage.viewHeight + 1);
      }
      for (const [key, id] of [
        ['End', layout.isReversed ? 0 : 999],
        ['Home', layout.isReversed ? 999 : 0],
      ] as const) {
        stage.press(key);
        await stage.settle();
        expect(focused()).toBe(stage.post(id));
        expect(stage.ids()).toContain(id);
      }
    });

    it('says which rows are on screen, also to the harness', async () => {
      serveLayout(layout, 1000);
      const stage = await showLayout().settle();
      const harness = await TestbedHarnessEnvironment.loader(stage.fixture).getHarness(
        ListViewportHarness,
      );
      const first = stage.ids();
      for (const move of layout.isReversed
        ? (['scrollUp', 'scrollToTop', 'scrollToEnd'] as const)
        : (['scrollDown', 'scrollToEnd'] as const)) {
        await harness[move]();
        const ids = (await stage.settle()).ids();
        expect(await harness.getItemTexts()).toEqual(ids.map((id) => `Post ${id}`));
        expect(stage.viewport.visibleRange()).toEqual({
          start: Math.min(...ids),
          end: Math.max(...ids) + 1,
        });
        expect(ids[0] === first[0]).toBe(move === 'scrollToEnd' && layout.isReversed === true);
      }
    });
  });
}
