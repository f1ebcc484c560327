import { ChangeDetectionStrategy, Component, inject, PLATFORM_ID } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  LIST_VIEWPORT,
  listDescriptor,
  type ListError,
  type ListErrorPlacement,
  type ListRow,
  ListStoreService,
} from 'ngx-list-store';
import { NumberList } from '../../specs/viewport/numbers-stage';
import { type Post, Posts, PostsPage, servePosts, show } from '../../specs/viewport/posts-stage';
import { until } from '../../specs/viewport/stage';

/** Compiles only for a value of exactly this type: `any` does not pass. */
const exactly =
  <Expected>() =>
  <T extends Expected>(value: T, ...proof: 0 extends 1 & T ? [never] : []) => (void proof, value);

@Component({
  imports: [LIST_VIEWPORT],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <list-viewport [list]="list" label="Posts" style="height: 400px">
      <p *listItem="let post of list; index as index; isLocal as isLocal">
        {{ isNumber(index) }}: {{ isPost(post).title }} {{ isBoolean(isLocal) }}
      </p>
      <p *listHeader="let section">[{{ isString(section) }}]</p>
      <p *listPlaceholder="let index = index">wait {{ isNumber(index) }}</p>
      <button *listFailed="let error; retry as retry" (click)="retry()">
        {{ isError(error).type }}
      </button>
      <p *listEnd>done</p>
      <p *listEmpty>none</p>
      <button *listError="let error; placement as placement; retry as retry" (click)="retry()">
        {{ isPlacement(placement) }} {{ isError(error).type }}
      </button>
    </list-viewport>
  `,
})
class OwnTemplates extends PostsPage {
  isPost = exactly<Post>();
  isNumber = exactly<number>();
  isString = exactly<string>();
  isBoolean = exactly<boolean>();
  isError = exactly<ListError>();
  isPlacement = exactly<ListErrorPlacement>();
}

@Component({
  imports: [LIST_VIEWPORT],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <list-viewport [list]="list" label="Posts" style="height: 400px">
      <p *listRow="let row of list">{{ isRow(row).kind }}</p>
      <p *listEnd>done</p>
    </list-viewport>
  `,
})
class EveryRow extends PostsPage {
  isRow = exactly<ListRow<Post, number>>();
}

@Component({
  imports: [LIST_VIEWPORT],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <list-viewport [list]="list" label="Posts" style="height: 400px">
      <p *listRow="let post of list">{{ isPost(post).title }}</p>
    </list-viewport>
  `,
})
class OwnDataSource {
  isPost = exactly<Post>();
  private readonly server = inject(Posts).server;
  readonly list = inject(ListStoreService).getList(listDescriptor('own', { search: '' }), {
    fetchList: ({ params }, request) => this.server.fetchList(params, request),
    getItemIdentifiers: (_descriptor, ids: readonly number[]) => ids,
    getItemsAndFetchIfNecessary: (_descriptor, ids) => this.server.fetchItems(ids),
  });
}

@Component({
  imports: [LIST_VIEWPORT],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: '<list-viewport [list]="list" label="Numbers" />',
})
class NoTemplate {
  readonly list = new NumberList();
}

const textsOf = (stage) => stage.rows().map((row) => row.textContent.trim());

describe("list-viewport's templates", () => {
  it('replace the built-in rows, with typed contexts', async () => {
    const posts = servePosts(2);
    posts.sectionSize = 10;
    posts.server.hold();
    const stage = show(OwnTemplates);
    await until(() => stage.textOf('.list-loading')?.startsWith('wait 0 wait 1'));
    posts.server.release('list');
    await until(() => stage.rows().length);
    expect(textsOf(stage)).toEqual(['[Part 0]', 'wait 1', 'wait 2', 'done']);

    posts.server.fail();
    expect(textsOf(await stage.settle())).toEqual(['[Part 0]', 'network', 'network', 'done']);
    posts.server.release();
    stage.find('button')!.click();
    await posts.all.putLocal({ id: 5, title: 'Draft' });
    expect(textsOf(await stage.settle()).slice(1, 3)).toEqual(['1: Draft true', '2: Post 0 false']);
  });

  it('replace the error and empty views', async () => {
    const { server } = servePosts(0);
    server.fail();
    const stage = await show(OwnTemplates).settle();
    expect(stage.textOf('[role=alert]')).toBe('full network');
    server.release();
    stage.find('button')!.click();
    expect((await stage.settle()).textOf('.list-scroller')).toBe('none');
  });

  it('give *listRow every row that has no template of its own', async () => {
    const posts = servePosts(1);
    posts.sectionSize = 10;
    posts.server.hold('items');
    const stage = show(EveryRow);
    await until(() => stage.rows().length);
    expect(textsOf(stage)).toEqual(['header', 'placeholder', 'done']);
    posts.server.release();
    expect(textsOf(await stage.settle())).toEqual(['header', 'item', 'done']);
  });

  it('show a list from getList, with skeletons and a banner for rows that do not load', async () => {
    const { server } = servePosts(2);
    server.fail(undefined, 'items');
    const stage = await show(OwnDataSource).settle();
    expect(stage.rows().map((row) => row.matches('.list-skeleton'))).toEqual([true, true]);
    server.release();
    stage.find('[data-placement=banner] button')!.click();
    expect(textsOf(await stage.settle())).toEqual(['Post 0', 'Post 1']);
  });

  it('are asked for by name when there is none for the rows', () => {
    const fixture = TestBed.createComponent(NoTemplate);
    fixture.componentInstance.list.ids.set([1]);
    expect(() => fixture.detectChanges()).toThrowError(/Add \*listItem .* or \*listRow/);
  });

  it("never show one row's state in another", async () => {
    servePosts(200);
    const stage = await show().settle();
    for (const row of stage.rows()) {
      row.querySelector('a')!.click();
      row.querySelector('input')!.value = 'typed';
    }
    await stage.settle();
    expect(stage.find('.open')).not.toBeNull();
    await stage.scrollBy(2500);
    await stage.settle();
    const inputs = stage.rows().map((row) => row.querySelector('input')!);
    expect(inputs.filter((it) => it.value || it.matches('.open'))).toEqual([]);
  });

  it('react to events in a row that a scroll has just rendered', async () => {
    servePosts(25);
    const stage = await show().settle();
    await stage.scrollBy(600);
    const row = stage.visibleRows().at(-1)!;
    await stage.settle();
    row.querySelector('a')!.click();
    await stage.fixture.whenStable();
    expect(row.querySelector('.open')).not.toBeNull();
  });

  it('render one row when one item changes', async () => {
    const posts = servePosts(200);
    const stage = await show().settle();
    posts.renders.length = 0;
    await posts.all.put([{ id: 2, title: 'Edited' }]);
    await stage.settle();
    expect(textsOf(stage)[2]).toBe('Edited');
    expect(new Set(posts.renders)).toEqual(new Set([2]));
  });

  it('render the first rows in a simulated DOM, which has no ResizeObserver', async () => {
    const { ResizeObserver } = window;
    Object.assign(window, { ResizeObserver: undefined });
    try {
      servePosts(200);
      const stage = await show().settle();
      await stage.viewport.scrollToIndex(50);
      expect(textsOf(stage).at(-1)).toBe('Post 19');
    } finally {
      Object.assign(window, { ResizeObserver });
    }
  });

  it('render the first rows on a server, with nothing measured or waited for', async () => {
    servePosts(200, [{ provide: PLATFORM_ID, useValue: 'server' }]);
    const stage = await show().settle();
    await stage.viewport.scrollToIndex(50);
    expect(textsOf(stage)).toEqual(Array.from({ length: 20 }, (_, id) => `Post ${id}`));
    expect(stage.find('.list-sizer')!.style.height).toBe('');
  });
});
