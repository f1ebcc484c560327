import {
  type Layout,
  type LayoutStage,
  serveLayout,
  showLayout,
} from '../../specs/viewport/layout-stage';
import { postsOf } from '../../specs/viewport/posts-stage';
import { nextFrame } from '../../specs/viewport/stage';

const LAYOUTS: Record<string, Layout> = {
  'in its own box': { scroller: 'own box' },
  'in the window': { scroller: 'window' },
  'as a grid': { scroller: 'own box', isGrid: true },
  reversed: { scroller: 'own box', isReversed: true },
  'as a reversed grid in a mat-sidenav-content': {
    scroller: 'sidenav',
    isGrid: true,
    isReversed: true,
  },
};

/** The ids that frames have shown, until `done`. */
async function idsShownUntil(stage: LayoutStage, done: Promise<unknown>) {
  let isDone = false;
  void done.finally(() => (isDone = true));
  const shown = new Set<number>();
  while (!isDone) {
    await nextFrame();
    for (const id of stage.ids()) shown.add(id);
  }
  return [...shown];
}

for (const locator of ['offset', 'cursor'] as const) {
  describe(`scrollToId by ${locator}`, () => {
    for (const [name, layout] of Object.entries(LAYOUTS)) {
      it(`opens a list ${name} at the row, shows no other first, and holds it`, async () => {
        const { server, all } = serveLayout({ ...layout, locator }, 100_000, 41);
        server.hold();
        // Each reply takes some frames, in which the top could show.
        const answering = setInterval(() => server.requests.forEach((it) => it.release()), 40);
        const stage = showLayout();
        const arrived = stage.viewport.scrollToId(50_000, { align: 'center' });
        const shown = await idsShownUntil(
          stage,
          arrived.then(() => stage.settle()),
        );
        expect([await arrived, shown.filter((id) => Math.abs(id - 50_000) > 40)]).toEqual([
          true,
          [],
        ]);
        clearInterval(answering);
        server.release();
        const row = stage.post(50_000);
        const offCentre = Math.abs(stage.topOf(row) + stage.bottomOf(row) - stage.viewHeight) / 2;
        // The lines of a grid are filled anew once their section's first item is known.
        expect(offCentre).toBeLessThan(layout.isGrid ? 160 : 2);
        expect(server.requests.filter(({ kind }) => kind === 'list').length).toBeLessThanOrEqual(4);

        const place = stage.itemPlace();
        server.items = [...postsOf(-3, 0), ...server.items];
        await all.refresh();
        (await stage.settle()).expectPlace(place);
      });
    }

    for (const isReversed of [false, true]) {
      it(`lets the reader scroll back to the start${isReversed ? ' of a chat' : ''}, past every row`, async () => {
        serveLayout({ scroller: 'own box', isReversed, locator }, 5000);
        const stage = showLayout();
        await stage.viewport.scrollToId(200);
        const seen = new Set<number>();
        for (let steps = 0; steps < 100 && !seen.has(0); steps++) {
          await stage.settle();
          for (const id of stage.ids()) seen.add(id);
          await stage.scrollBy(isReversed ? 350 : -350);
        }
        expect(postsOf(0, 200).filter(({ id }) => !seen.has(id))).toEqual([]);
      }, 60_000);
    }

    for (const isReversed of [false, true]) {
      it(`aligns the row${isReversed ? ' of a chat' : ''}, though its page ends soon after it`, async () => {
        serveLayout({ scroller: 'own box', isReversed, locator }, 5000, undefined, 4);
        const stage = showLayout();
        await stage.viewport.scrollToId(3000, { align: isReversed ? 'bottom' : 'top' });
        const row = (await stage.settle()).post(3000);
        expect(isReversed ? stage.bottomOf(row) - stage.viewHeight : stage.topOf(row)).toBeCloseTo(
          0,
          0,
        );
      });
    }

    it('stays where it is for an id that the list lacks, or cannot be asked about', async () => {
      const { server } = serveLayout({ scroller: 'own box', locator }, 5000);
      const stage = showLayout();
      expect(await stage.viewport.scrollToId(9999)).toBeFalse();
      expect((await stage.settle()).ids()[0]).toBe(0);
      server.fail();
      await expectAsync(stage.viewport.scrollToId(3000)).toBeRejectedWithError(/Failed to fetch/);
      expect((await stage.settle()).ids()[0]).toBe(0);
    });

    it('leaves the view to a reader who scrolls meanwhile', async () => {
      const { server } = serveLayout({ scroller: 'own box', locator }, 5000);
      const stage = await showLayout().settle();
      server.hold();
      const arrived = stage.viewport.scrollToId(3000);
      await server.whenHeld();
      await stage.scrollBy(100);
      const place = stage.itemPlace();
      server.release();
      expect(await arrived).toBeTrue();
      (await stage.settle()).expectPlace(place);
    });

    it('gives up when the viewport is destroyed', async () => {
      const { server } = serveLayout({ scroller: 'own box', locator }, 5000);
      const stage = await showLayout().settle();
      const list = stage.viewport.list() as any;
      const locate: jasmine.Spy = spyOn(list, 'locate').and.callThrough();
      server.hold();
      const arrived = stage.viewport.scrollToId(3000);
      await server.whenHeld();
      stage.fixture.destroy();
      expect([await arrived, locate.calls.argsFor(0)[1].signal?.aborted]).toEqual([false, true]);
    });

    it('is returned to, in a new view of the list, with no call', async () => {
      serveLayout({ scroller: 'own box', locator }, 5000);
      const stage = showLayout();
      await stage.viewport.scrollToId(3000);
      await (await stage.settle()).scrollBy(217);
      const place = (await stage.settle()).itemPlace();
      stage.fixture.destroy();
      (await showLayout().settle()).expectPlace(place);
    });
  });
}
