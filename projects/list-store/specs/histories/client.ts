import { signal } from '@angular/core';
import {
  listDescriptor,
  type ListCollection,
  type ListStoreService,
  type PagedListWrapper,
} from 'ngx-list-store';
import { idSource, keysOf, type Post, type PostServer, postsOf, type Query } from '../posts';
import { Tab } from '../tab';
import { nextTask } from '../waiting';
import type { History } from './history';

export const TIMEOUT = 1000;

/** One run of the application, from opening the page to killing it. */
export class Client {
  readonly tab: Tab;
  readonly list: PagedListWrapper<any>;
  readonly posts: ListCollection<Post, Query, number, string> | undefined;
  readonly query = signal<Query>({});
  readonly hides: { ids: number[]; undo(): void }[] = [];
  private readonly hidden = signal<number[]>([]);

  constructor(
    { kind, paging, hasTotal, defaults }: History,
    server: PostServer,
    private readonly storage: 'indexeddb' | 'memory',
    earlier?: Client,
  ) {
    const options = { storage, defaults: { ...defaults, timeout: TIMEOUT, initialLoadSize: 5 } };
    this.tab = earlier?.tab.another() ?? new Tab(options);
    if (earlier) {
      this.query.set(earlier.query());
      // Memory stands in for the disk in the long run, so it must outlive the page as a disk does.
      storageOf(this.tab.store).memory = storageOf(earlier.tab.store).memory;
    }
    const fetchPage = kind === 'whole items' ? server.fetchWholePage : server.fetchList;
    const fetchList = async (query, request) => {
      const page = await fetchPage(query, request);
      return hasTotal ? page : { ...page, total: undefined };
    };
    if (kind === 'getList') {
      const source = idSource(server, {
        paging,
        fetchList: ({ params }, request) => fetchList(params, request),
        getItemIdentifiers: (_, ids) => ids.filter((id) => !this.hidden().includes(id)),
      });
      const descriptor = () => listDescriptor('posts', this.query());
      this.list = this.tab.show(() => this.tab.store.getList(descriptor, source));
    } else {
      const posts = (this.posts = postsOf(this.tab, server, { paging, fetchList }));
      this.list = this.tab.show(() => posts.list(this.query));
    }
  }

  get ids(): number[] {
    return keysOf(this.list);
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

  /** Lets storage answer what it has been asked so far. */
  async catchUp() {
    if (this.storage === 'indexeddb') await this.tab.store.listRequiresRefresh('no such type');
    await nextTask();
  }
}

function storageOf(store: ListStoreService): any {
  return store['engine'].storage;
}
