import { ChangeDetectionStrategy, Component, inject, input, inputBinding } from '@angular/core';
import { Dexie } from 'dexie';
import {
  LIST_VIEWPORT,
  listDescriptor,
  type ListDescriptor,
  type ListEntry,
  type ListItemDataSourceInterface,
  ListStoreService,
  type PagedListWrapper,
} from 'ngx-list-store';
import { type Post, POST_COUNT, ROW_HEIGHT } from '../../posts';
import type { Api } from '../api';
import type { Contender, Setup } from '../contender';
import { PostRow } from '../views/post-row';
import { controlsOf, fillingPages, loadUpTo, type Pages, USUAL_PAGES } from './store-list';

type Source = ListItemDataSourceInterface<
  ListDescriptor,
  ListEntry<number>,
  Post | undefined,
  number
>;

@Component({
  selector: 'bench-get-list-view',
  imports: [LIST_VIEWPORT, PostRow],
  template: `
    <list-viewport [list]="list()" label="Posts" [rowHeight]="rowHeight">
      <ng-container *listRow="let post of list()">
        @if (post) {
          <bench-row [post]="post" />
        }
      </ng-container>
    </list-viewport>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class GetListView {
  readonly list = input.required<PagedListWrapper<Post | undefined>>();
  protected readonly rowHeight = ROW_HEIGHT;
}

/** An application's own item table, with a check of versions. */
function postSource(api: Api, setup: Setup, pages: Pages): Source {
  const database = new Dexie('own-items');
  database.version(1).stores({ posts: 'id' });
  const table = database.table<Post, number>('posts');
  return {
    async fetchList(_, request) {
      const slot = [request.offset, pages.limitOf(request), request.signal] as const;
      if (!setup.hasWholePages) return { entries: await api.entries(...slot), total: POST_COUNT };
      const posts = await api.page(...slot);
      await table.bulkPut(posts);
      const entries = posts.map(({ id, modified }) => ({ id, version: modified }));
      return { entries, total: POST_COUNT };
    },
    getItemIdentifiers: (_, ids, _isComplete, entryOf) => ids.map(entryOf),
    keyOf: ({ id }) => id,
    async getItemsAndFetchIfNecessary(_, entries, { signal }) {
      const stored = await table.bulkGet(entries.map(({ id }) => id));
      const outdated = entries.filter(({ version }, index) => stored[index]?.modified !== version);
      if (outdated.length === 0) return stored;
      const fetched = await api.byIds(
        outdated.map(({ id }) => id),
        signal,
      );
      void table.bulkPut(fetched);
      return entries.map(({ id }, index) => fetched.find((it) => it.id === id) ?? stored[index]);
    },
  };
}

function postList(api: Api, setup: Setup, pages = USUAL_PAGES) {
  const descriptor = listDescriptor('posts', {}, pages.config);
  return inject(ListStoreService).getList(descriptor, postSource(api, setup, pages));
}

export const contender: Contender = {
  open(api, setup) {
    const list = postList(api, setup);
    return {
      ...controlsOf(list),
      view: { component: GetListView, bindings: [inputBinding('list', () => list)] },
      postAt: (index) => list.data().at(index),
    };
  },

  async fill(api, setup, count) {
    const store = inject(ListStoreService);
    await loadUpTo(postList(api, setup, fillingPages(count, setup.hasWholePages)), count);
    await store.removeExpiredLists();
  },
};
