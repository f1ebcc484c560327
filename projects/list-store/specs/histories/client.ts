import { signal } from '@angular/core';
import { listDescriptor, type ListCollection, type PagedListWrapper } from 'ngx-list-store';
import { idSource, keysOf, type Post, postsOf, type Query } from '../posts';
import type { QuirkyServer } from '../quirky-server';
import { Tab } from '../tab';
import type { History } from './history';

export const TIMEOUT = 1000;

/** The `randomAccess` of each wrapper. */
const WAYS = { top: [false], random: [true], both: [true, false], 'by id': [false] };

/** One run of the application, from opening the page to killing it. */
export class Client {
  readonly tab: Tab;
  /** The steps and checks act on the first. */
  readonly lists: PagedListWrapper<any>[] = [];
  readonly posts: ListCollection<Post, Query, number, string> | undefined;
  readonly query = signal<Query>({});
  readonly hides: { ids: number[]; undo(): void }[] = [];
  private readonly hidden = signal<number[]>([]);

  constructor(
    { kind, paging, defaults, access = 'top' }: History,
    private readonly server: QuirkyServer,
    earlier?: Client,
  ) {
    const options = { defaults: { ...defaults, timeout: TIMEOUT, initialLoadSize: 5 } };
    this.tab = earlier?.tab.another() ?? new Tab(options);
    if (earlier) this.query.set(earlier.query());
    const hasItems = kind === 'whole items' || kind === 'pages only';
    const fetchList = hasItems ? server.fetchWholePage : server.fetchList;
    const fetchItems = kind === 'pages only' ? undefined : server.fetchItems;
    const fetchAround = hasItems ? server.fetchWholeAround : server.fetchAround;
    const locator = paging === 'cursor' ? { fetchAround } : { positionOf: server.positionOf };
    if (kind === 'getList') {
      const source = idSource(server.fake, {
        paging,
        fetchList: ({ params }, request) => fetchList(params, request),
        getItemIdentifiers: (_, ids) => ids.filter((id) => !this.hidden().includes(id)),
      });
      const descriptor = () => listDescriptor('posts', this.query());
      this.lists.push(this.tab.show(() => this.tab.store.getList(descriptor, source)));
    } else {
      const posts = (this.posts = postsOf(this.tab, server.fake, {
        paging,
        fetchList,
        fetchItems,
        ...(access === 'by id' && locator),
      }));
      this.lists = WAYS[access].map((randomAccess) =>
        this.tab.show(() => posts.list(this.query, { randomAccess })),
      );
    }
  }

  get list() {
    return this.lists[0]!;
  }

  get ids(): number[] {
    return this.idsIn(0, Infinity);
  }

  /** Featured posts have no one place, so the checks leave them out, and rows with no id. */
  idsIn(start: number, end: number): number[] {
    return keysOf(this.list)
      .slice(start, end)
      .filter((id) => typeof id === 'number' && !this.server.isFeatured(id));
  }

  isHidden(id: number) {
    return this.hidden().includes(id);
  }

  hide(ids: number[]) {
    this.hides.push({ ids, undo: this.posts?.hide(ids).undo ?? (() => undefined) });
    this.hidden.set(this.hides.flatMap((it) => it.ids));
  }

  undo() {
    this.hides.shift()?.undo();
    this.hidden.set(this.hides.flatMap((it) => it.ids));
  }
}
