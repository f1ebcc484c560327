import {
  type ItemRequest,
  type ListCollection,
  type ListDescriptor,
  ListError,
  type ListItemDataSourceInterface,
  loadItem,
  type PageRequest,
} from 'ngx-list-store';

import { type Post, type PostQuery, titleOf } from '../wordpress/post';
import type { PostsApi } from '../wordpress/posts-api';

type Identifier = number | 'end';
export type TitleRow = { readonly id: number; readonly title: string | undefined } | 'end';

/** With `getList` the store keeps only the ids. This source takes its titles from the posts' collection. */
export class TitleSource implements ListItemDataSourceInterface<
  ListDescriptor,
  Identifier,
  TitleRow,
  number,
  string
> {
  constructor(
    private readonly api: PostsApi,
    private readonly posts: ListCollection<Post, PostQuery, number, string>,
  ) {}

  get paging() {
    return this.api.account.paging;
  }

  fetchList(_list: ListDescriptor, request: PageRequest) {
    return this.api.ids({ status: 'publish', search: '', order: 'newest' }, request);
  }

  getItemIdentifiers(
    _list: ListDescriptor,
    ids: readonly number[],
    isComplete: boolean,
  ): readonly Identifier[] {
    return isComplete && ids.length > 0 ? [...ids, 'end'] : ids;
  }

  kindOf(identifier: Identifier) {
    return identifier === 'end' ? 'end' : 'item';
  }

  getItemsAndFetchIfNecessary(
    _list: ListDescriptor,
    identifiers: readonly Identifier[],
    request: ItemRequest,
  ): Promise<TitleRow[]> {
    return Promise.all(
      identifiers.map(async (id) => (id === 'end' ? id : this.rowOf(id, request))),
    );
  }

  private async rowOf(id: number, request: ItemRequest): Promise<TitleRow> {
    try {
      return { id, title: titleOf(await loadItem(this.posts, id, request)) };
    } catch (error) {
      if (error instanceof ListError && error.type === 'not-found') return { id, title: undefined };
      throw error;
    }
  }
}
