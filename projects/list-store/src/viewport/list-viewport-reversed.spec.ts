import { Component, inject } from '@angular/core';
import { LIST_VIEWPORT, listDescriptor, ListStoreService } from 'ngx-list-store';
import { idSource, postServer } from '../../specs/posts';
import { type LayoutStage, serveLayout, showLayout } from '../../specs/viewport/layout-stage';
import { postsOf, servePosts, show } from '../../specs/viewport/posts-stage';
import { nextFrame, until } from '../../specs/viewport/stage';

@Component({
  imports: [LIST_VIEWPORT],
  template: `
    <list-viewport [list]="list" label="Ids" reversed style="height: 400px">
      <div *listRow="let row of list" style="height: 30px">{{ row }}</div>
    </list-viewport>
  `,
})
class IdsPage {
  readonly list = inject(ListStoreService).getList<any, any, any, any>(
    listDescriptor('ids', {}),
    idSource(postServer(400), {
      getItemIdentifiers: (_, ids) =>
        ids.flatMap((id) => (id % 100 === 1 ? [`From ${id}`, id] : [id])),
      kindOf: (row) => (typeof row === 'string' ? 'header' : 'item'),
    }),
  );
}

async function openChat(count: number, sectionSize?: number) {
  const posts = serveLayout({ scroller: 'own box', isReversed: true }, count, sectionSize);
  return { stage: await showLayout().settle(), ...posts };
}

function expectAtBottom(stage: LayoutStage, id: number) {
  expect(Math.abs(stage.bottomOf(stage.post(id)) - stage.viewHeight)).toBeLessThanOrEqual(1);
}

describe('list-viewport, reversed,', () => {
  it('opens at the bottom with no wrong frame', async () => {
    serveLayout({ scroller: 'own box', isReversed: true }, 500, 7);
    const stage = showLayout();
    let frames = 0;
    while (frames < 5) {
      await nextFrame();
      // A task that is queued in a frame runs after its paint.
      await new Promise((resolve) => setTimeout(resolve));
      const last = stage.rows().at(-1);
      if (!last) continue;
      frames++;
      expect([last.ariaPosInSet, Math.round(stage.bottomOf(last))]).toEqual(['1', 400]);
    }
  });

  it('rests a short list on the bottom edge, in reading order, with each header above its section', async () => {
    const { stage } = await openChat(3, 2);
    expect(stage.rows().map((row) => row.textContent!.trim())).toEqual([
      'Part 1',
      'Post 2',
      'Part 0',
      'Post 1',
      'Post 0',
    ]);
    expect(
      stage
        .rows()
        .map((row) => row.dataset['index'])
        .join(),
    ).toBe('3,4,0,2,1');
    expectAtBottom(stage, 0);
    expect(stage.scroller.scrollHeight).toBe(400);
  });

  it('stays at the bottom as rows arrive and grow, pages come and the view shrinks', async () => {
    const { stage, all } = await openChat(500, 7);
    await all.putLocal(postsOf(-1, 0)[0]!);
    expectAtBottom(await stage.settle(), -1);
    const input = stage.post(0).querySelector('input');
    await stage.host.list.loadMore();
    expect((await stage.settle()).post(0).querySelector('input')).toBe(input);
    for (const height of [300, 900]) {
      (stage.post(-1).firstElementChild as HTMLElement).style.height = `${height}px`;
      expectAtBottom(await stage.settle(), -1);
    }
    stage.find('list-viewport')!.style.height = '180px';
    expectAtBottom(await stage.settle(), -1);

    await stage.scrollBy(-200);
    expect((await stage.settle()).bottomOf(stage.post(-1))).toBeCloseTo(380, 0);
    await stage.scrollBy(200);
    await all.putLocal(postsOf(-2, -1)[0]!);
    expectAtBottom(await stage.settle(), -2);
  });

  it('holds the row being read anywhere else, and returns to the bottom for row 0', async () => {
    const { stage, all } = await openChat(500, 7);
    await stage.scrollBy(-600);
    const place = (await stage.settle()).itemPlace();
    await all.putLocal(postsOf(-1, 0)[0]!);
    stage.find('list-viewport')!.style.height = '250px';
    (await stage.settle()).expectPlace(place);
    expect(stage.viewport.visibleRange().start).toBeGreaterThan(0);
    await all.removeLocal(-1);
    await stage.viewport.scrollToIndex(0);
    expectAtBottom(await stage.settle(), 0);
    expect(stage.viewport.visibleRange().start).toBe(0);
  });

  it('loads the headers of a list from getList, which lie far from where they show', async () => {
    servePosts(0);
    const stage = await show(IdsPage).settle();
    const stuck = new Set();
    while (Number(stage.place().text) < 220 || !Number(stage.place().text)) {
      await stage.scrollBy(-350);
      await stage.settle();
      stuck.add(stage.textOf('.list-stuck'));
      expect(stage.visibleRows().filter((row) => row.matches('.list-skeleton'))).toEqual([]);
    }
    expect([...stuck]).toEqual(['From 1', 'From 101', 'From 201']);
  });

  it('loads older pages above, says so there, and moves nothing when they come', async () => {
    const { stage, server } = await openChat(500, 7);
    server.hold('list');
    await stage.scrollBy(-100_000);
    await until(() => stage.find('.list-more') && !stage.find('.list-skeleton'));
    await stage.scrollBy(-200);
    expect(stage.topOf(stage.find('.list-more')!)).toBeCloseTo(0, 0);
    const place = stage.itemPlace();
    server.release();
    (await stage.settle()).expectPlace(place);
    expect(stage.host.list.data().itemCount).toBe(115);
  });
});
