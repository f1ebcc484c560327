import { type LayoutStage, serveLayout, showLayout } from '../../specs/viewport/layout-stage';
import { postsOf } from '../../specs/viewport/posts-stage';
import { nextFrame } from '../../specs/viewport/stage';

async function openGrid(
  sectionSize?: number,
  scroller: 'own box' | 'sidenav' = 'own box',
  count = 600,
) {
  const posts = serveLayout({ scroller, isGrid: true }, count, sectionSize, 600);
  return { stage: await showLayout().settle(), ...posts };
}

/** The texts of the rendered rows, line by line. */
function linesOf(stage: LayoutStage) {
  const lines = new Map<number, string[]>();
  for (const row of stage.rows()) {
    const top = Math.round(stage.topOf(row));
    lines.set(top, [...(lines.get(top) ?? []), row.textContent!.replace('Post', '').trim()]);
  }
  return [...lines.values()].map((line) => line.join(' '));
}

async function resize(stage: LayoutStage, width: number) {
  stage.fixture.nativeElement.style.width = `${width}px`;
  await (await stage.settle()).settle();
}

describe('list-viewport with minColumnWidth', () => {
  it('fills lines with as many as fit, with the gap between, and headers across', async () => {
    const { stage } = await openGrid(5);
    expect(linesOf(stage).slice(0, 5)).toEqual(['Part 0', '0 1 2', '3 4', 'Part 1', '5 6 7']);
    const box = (row: Element) => row.getBoundingClientRect();
    expect(box(stage.post(1)).left - box(stage.post(0)).right).toBeCloseTo(10, 0);
    expect(box(stage.post(3)).top - box(stage.post(0)).bottom).toBeCloseTo(10, 0);
    expect(box(stage.post(2)).right).toBeCloseTo(box(stage.row(0)).right, 0);
    expect(box(stage.post(4)).width).toBeCloseTo(box(stage.post(0)).width, 0);
    expect(stage.scroller.scrollWidth).toBe(stage.scroller.clientWidth);
  });

  for (const [gap, across, down] of [
    ['0', 0, 0],
    ['4px 1rem', 16, 4],
  ] as const) {
    it(`takes a gap of ${gap}`, async () => {
      const { stage } = await openGrid();
      stage.fixture.nativeElement.style.setProperty('--list-gap', gap);
      await (await stage.settle()).settle();
      const box = (id: number) => stage.post(id).getBoundingClientRect();
      expect(linesOf(stage).slice(0, 2)).toEqual(['0 1 2', '3 4 5']);
      expect([box(1).left - box(0).right, box(3).top - box(0).bottom].map(Math.round)).toEqual([
        across,
        down,
      ]);
    });
  }

  it('keeps the first visible item in view, with its view and the focus, as the columns change', async () => {
    const { stage, all } = await openGrid();
    await stage.viewport.scrollToKey(all.keyOf(300));
    await (await stage.settle()).scrollBy(60);
    const input = stage.post(304).querySelector('input')!;
    input.focus({ preventScroll: true });
    for (const [width, columns] of [
      [1000, 5],
      [400, 2],
      [200, 1],
      [790, 4],
      [620, 3],
    ] as const) {
      await resize(stage, width);
      expect(linesOf(stage)[1]!.split(' ').length).toBe(columns);
      expect(stage.ids().slice(0, columns)).withContext(`${columns} columns`).toContain(300);
      expect(document.activeElement).toBe(input);
    }
  });

  it('keeps an item’s view when a new one pushes it to the next line', async () => {
    const { stage, server } = await openGrid();
    const input = stage.post(2).querySelector('input')!;
    input.focus();
    server.items.unshift(...postsOf(-1, 0));
    await stage.host.list.fetchFirstPage();
    await stage.settle();
    expect(linesOf(stage).slice(0, 2)).toEqual(['-1 0 1', '2 3 4']);
    expect(document.activeElement).toBe(input);
  });

  it('moves in two directions by the arrows, also right to left', async () => {
    const { stage } = await openGrid(5);
    const after = (...keys: string[]) =>
      keys
        .map(
          (key) => (
            stage.press(`Arrow${key}`),
            document.activeElement!.textContent!.trim().slice(5)
          ),
        )
        .join(' ');
    stage.scroller.focus();
    expect(after('Right', 'Right', 'Right', 'Down', 'Down', 'Down', 'Left', 'Left', 'Up')).toBe(
      '0 1 2 4 6 9 8 7 4',
    );
    stage.fixture.nativeElement.dir = 'rtl';
    expect(after('Left', 'Right')).toBe('5 4');
  });

  it('comes to rest when a scrollbar makes the lines short enough to do without it', async () => {
    const { stage } = await openGrid(undefined, 'sidenav', 3);
    const style = document.createElement('style');
    style.textContent = `post-row { height: auto !important; aspect-ratio: 1 }
      mat-sidenav-content::-webkit-scrollbar { width: 24px }`;
    stage.fixture.nativeElement.append(style);
    // The content is 3 px too high without a scrollbar, and 5 px short with one.
    stage.find('mat-sidenav-container')!.style.height = `${50 + 130 + 200 + 10 + 90 - 3}px`;
    await (await stage.settle()).settle();
    const widths = new Set();
    for (let looks = 0; looks < 8; looks++) {
      await nextFrame();
      widths.add(stage.parent.clientWidth);
    }
    expect(widths.size).toBe(1);
  });
});
