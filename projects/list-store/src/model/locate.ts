import { controllerFollowing } from './abort';
import { checkBounds } from './list-config';
import type { ListRow, PagedListWrapper } from './paged-list';
import { checkedId, type RemoteId } from './remote-id';
import { extrasOf } from './wrapper-extras';

/**
 * Loads the id's place and gives its row's index, or `undefined`. With neither `positionOf` nor
 * `fetchAround` it reads on from what is known, for at most `maxPages` (default 20).
 */
export function locate<Item, Id extends RemoteId>(
  list: PagedListWrapper<ListRow<Item, Id>>,
  id: Id,
  options: { readonly maxPages?: number; readonly signal?: AbortSignal } = {},
): Promise<number | undefined> {
  return locateIn(list, id, options);
}

export async function locateIn(
  list: PagedListWrapper<unknown>,
  given: RemoteId,
  { maxPages = 20, signal }: { readonly maxPages?: number; readonly signal?: AbortSignal } = {},
): Promise<number | undefined> {
  const id = checkedId(given, 'locate');
  checkBounds('maxPages', maxPages, 0, Infinity);
  signal?.throwIfAborted();
  const { locate } = extrasOf(list);
  // An application's fake has only the rows that it was given.
  if (!locate) return [list.data().indexOfKey(id)].find((index) => index >= 0);
  const waiting = controllerFollowing(signal);
  const index = await new Promise<number | undefined>((resolve, reject) => {
    waiting.signal.addEventListener('abort', () => resolve(undefined));
    locate(id, { maxPages, signal }).then(resolve, reject);
  }).finally(() => waiting.abort());
  signal?.throwIfAborted();
  return index;
}
