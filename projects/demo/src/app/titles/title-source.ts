import type { ListDescriptor, ListItemDataSourceInterface, PageRequest } from 'ngx-list-store';
import { type Observable, of, switchMap } from 'rxjs';

import { titleOf } from '../wordpress/post';
import type { PostsApi } from '../wordpress/posts-api';

type Identifier = number | 'end';
export type TitleRow = { readonly id: number; readonly title: string | undefined } | 'end';

/** WordPress sends no more posts than this at a time. */
const BATCH_SIZE = 100;

/** With `getList` the store keeps only the ids. The items, here titles, are this class's to keep. */
export class TitleSource implements ListItemDataSourceInterface<
  ListDescriptor,
  Identifier,
  TitleRow,
  number,
  string
> {
  private readonly titles = new Map<number, string | undefined>();

  constructor(private readonly api: PostsApi) {}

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
    list: ListDescriptor,
    identifiers: readonly Identifier[],
  ): Observable<TitleRow[]> {
    const ids = identifiers.filter((id) => id !== 'end');
    const missing = ids.filter((id) => !this.titles.has(id)).slice(0, BATCH_SIZE);
    if (missing.length === 0) {
      return of(identifiers.map((id) => (id === 'end' ? id : { id, title: this.titles.get(id) })));
    }
    return this.api.byIds(missing).pipe(
      switchMap((posts) => {
        // A post that the reply leaves out is not asked for again.
        for (const id of missing) this.titles.set(id, undefined);
        for (const post of posts) this.titles.set(post.id, titleOf(post));
        return this.getItemsAndFetchIfNecessary(list, identifiers);
      }),
    );
  }
}
