import {
  ChangeDetectionStrategy,
  Component,
  effect,
  inject,
  input,
  inputBinding,
  signal,
  viewChild,
} from '@angular/core';
import {
  LIST_VIEWPORT,
  type ListRow,
  ListStoreService,
  ListViewport,
  type PagedListWrapper,
} from 'ngx-list-store';
import { type Post, POST_COUNT, ROW_HEIGHT } from '../../posts';
import type { Api } from '../api';
import type { Contender, Setup } from '../contender';
import { PostRow, RowSettings } from '../views/post-row';
import { controlsOf, fillingPages, loadUpTo, USUAL_PAGES } from './store-list';

@Component({
  selector: 'bench-collection-view',
  imports: [LIST_VIEWPORT, PostRow],
  template: `
    <list-viewport
      [list]="list()"
      label="Posts"
      [rowHeight]="rowHeight"
      [scrollParent]="layout() === 'page' ? 'window' : undefined"
      [minColumnWidth]="layout() === 'grid' ? 250 : undefined"
      [reversed]="layout() === 'chat'"
    >
      <bench-row *listItem="let post of list()" [post]="post" />
    </list-viewport>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class CollectionView {
  readonly list = input.required<PagedListWrapper<ListRow<Post, number>>>();
  readonly layout = input<Setup['layout']>();
  readonly goal = input<number>();
  protected readonly rowHeight = inject(RowSettings).isUneven ? undefined : ROW_HEIGHT;
  private readonly viewport = viewChild.required(ListViewport);

  constructor() {
    effect(() => {
      const goal = this.goal();
      if (goal !== undefined) void this.viewport().scrollToIndex(goal);
    });
  }
}

export function postCollection(api: Api, setup: Setup, pages = USUAL_PAGES) {
  const total = setup.fullLength ?? POST_COUNT;
  return inject(ListStoreService).collection({
    typeIdentifier: 'posts',
    config: pages.config,
    idOf: (post: Post) => post.id,
    versionOf: (post) => post.modified,
    fetchList: async (_: void, request) => {
      const slot = [request.offset, pages.limitOf(request), request.signal] as const;
      return setup.hasWholePages
        ? { items: await api.page(...slot), total }
        : { entries: await api.entries(...slot), total };
    },
    ...(setup.isLive && { belongsTo: () => true }),
    fetchItems: (ids, { signal }) => api.byIds(ids, signal),
  });
}

export function postAt(list: PagedListWrapper<ListRow<Post, number>>, index: number) {
  const row = list.data().at(index);
  return row?.kind === 'item' ? row.item : undefined;
}

export const contender: Contender = {
  open(api, setup) {
    const posts = postCollection(api, setup);
    const list = posts.list(undefined, { randomAccess: setup.fullLength !== undefined });
    const goal = signal<number | undefined>(undefined);
    return {
      ...controlsOf(list),
      view: {
        component: CollectionView,
        bindings: [
          inputBinding('list', () => list),
          inputBinding('layout', () => setup.layout),
          inputBinding('goal', goal),
        ],
      },
      scrollToIndex: (index) => goal.set(index),
      postAt: (index) => postAt(list, index),
      change: (post) => posts.put([post]),
      push: (post) => posts.put([post]),
    };
  },

  async fill(api, setup, count) {
    const store = inject(ListStoreService);
    await loadUpTo(
      postCollection(api, setup, fillingPages(count, setup.hasWholePages)).list(),
      count,
    );
    // Otherwise the day's one sweep would fall into the first sample.
    await store.removeExpiredLists();
  },
};
