import { listDescriptor, type PagedListWrapper, type Paging } from 'ngx-list-store';
import { FakeListServer, scrollList } from 'ngx-list-store/testing';
import type { Tab } from './tab';

export interface Post {
  id: number;
  version: number;
  title: string;
  status: string;
  month: string;
}

export interface Query {
  status?: string;
  search?: string;
}

export type PostServer = FakeListServer<Post, Query, number, string>;

/** The whole numbers from `first` to `last`. */
export function span(first: number, last: number) {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

export function post(id: number, fields: Partial<Post> = {}): Post {
  const month = `month ${Math.ceil(id / 100)}`;
  return { id, version: 1, title: `Post ${id}`, status: 'publish', month, ...fields };
}

export const QUERIES: Query[] = [{}, { status: 'publish' }, { status: 'draft' }];

export function belongsTo({ status }: Post, query: Query) {
  return status === (query.status ?? status);
}

export function postServer(count: number, paging?: Paging): PostServer {
  return new FakeListServer(
    span(1, count).map((id) => post(id)),
    {
      paging,
      idOf: ({ id }) => id,
      versionOf: ({ version }) => version,
      metaOf: ({ month }) => month,
      select: (posts, query: Query) => posts.filter((it) => belongsTo(it, query)),
      onUpdate: (changed, { current }) => ({ ...changed, version: current.version + 1 }),
    },
  );
}

export function edit(server: PostServer, id: number, fields: Partial<Post>) {
  const index = server.items.findIndex((it) => it.id === id);
  const old = server.items[index]!;
  return (server.items[index] = { ...old, version: old.version + 1, ...fields });
}

export function drop(server: PostServer, ids: number[]) {
  server.items = server.items.filter(({ id }) => !ids.includes(id));
}

export function requestsOf(server: PostServer, kind: 'list' | 'items') {
  return server.requests.filter((request) => request.kind === kind);
}

export function fetchedIds(server: PostServer) {
  return requestsOf(server, 'items').flatMap(({ ids }) => ids);
}

export function postsOf(tab: Tab, server: PostServer, overrides: object = {}) {
  return tab.store.collection<Post, Query, number, string>({
    typeIdentifier: 'posts',
    idOf: ({ id }) => id,
    versionOf: ({ version }) => version,
    fetchList: (query, request) => server.fetchList(query, request),
    fetchItems: server.fetchItems,
    ...overrides,
  });
}

/** A data source whose rows are the ids themselves. */
export function idSource(server: PostServer, overrides: object = {}): any {
  return {
    fetchList: ({ params }, request) => server.fetchList(params, request),
    getItemIdentifiers: (_, ids) => ids,
    getItemsAndFetchIfNecessary: (_, ids) => ids,
    ...overrides,
  };
}

export function showIds(tab: Tab, server: PostServer, overrides: object = {}, query: Query = {}) {
  const source = idSource(server, overrides);
  return tab.show(() =>
    tab.store.getList<any, any, any, any>(listDescriptor('posts', query), source),
  );
}

/** The key of a row with a numeric id is that id. */
export function keysOf(list: PagedListWrapper<unknown>): any[] {
  const data = list.data();
  return Array.from({ length: data.length }, (_, index) => data.keyAt(index));
}

/** A collection's rows in a few words each. */
export function textsOf(list: PagedListWrapper<any>, start = 0, end = Infinity): string[] {
  return list
    .data()
    .slice(start, end)
    .map((row) => row.item?.title ?? row.section ?? row.kind);
}

export async function scrollToEnd(list: PagedListWrapper<unknown>, step = 50) {
  for (let start = 0; start === 0 || start < list.data().length; start += step) {
    await scrollList(list, { start, end: start + step });
  }
}
