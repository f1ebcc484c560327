import { hasFirstPage } from '../model/list-contents';
import { toListError } from '../model/list-error';
import type { RemoteId } from '../model/remote-id';
import { topOf } from './join/holes';
import { isChecked, runHolding, withUnchecked } from './join/runs';
import type { Pager } from './pager';

// What can be asked of a list beyond the rows in view. Each wish waits until it is met.

export async function loadMore(pager: Pager): Promise<void> {
  if (pager.list.phase !== 'ready') await pager.list.ready;
  if (pager.isSuspended || !pager.isOpen) return;
  if (hasFirstPage(pager.contents)) pager.needs.wantMore(pager.contents);
  else if (!pager.work)
    return pager.refresh(ngDevMode && 'loadMore() was called before the first page.');
  void pager.resume();
  // Refreshes may follow each other without a break, so the work need never end.
  const isServed = () => hasFirstPage(pager.contents) && !pager.needs.wantsMore;
  await pager.until(() => isServed() && pager.work?.refresh === 'sent');
  await pager.list.save();
}

/** Resolves once the id has its place or the server has denied it one. Rejects if a request fails. */
export async function findPlace(
  pager: Pager,
  id: RemoteId,
  signal: AbortSignal | undefined,
): Promise<void> {
  await pager.list.ready;
  if (pager.isSuspended || pager.contents.entries.find(id)) return;
  const need = pager.needs.wantLocated(id);
  const end = () => need.end();
  signal?.addEventListener('abort', end);
  void (hasFirstPage(pager.contents) || pager.work
    ? pager.resume()
    : pager.refresh(ngDevMode && 'An id is sought in a list with no first page.'));
  await pager.until(() => need.isOver);
  signal?.removeEventListener('abort', end);
  const error = need.isOver ? need.failure?.error : pager.error;
  end();
  if (error && pager.isOpen) throw toListError(error, pager.source().subject);
}

/** Adds so many pages at most, until `isDone`. Rejects if a request fails. */
export async function readOn(pager: Pager, pages: number, isDone: () => boolean): Promise<void> {
  await pager.list.ready;
  await pager.until(
    () => isDone() || (hasFirstPage(pager.contents) && pager.work?.refresh !== 'sent'),
  );
  for (let page = 0; page < pages && !isDone() && !topOf(pager.contents).isComplete; page++) {
    await loadMore(pager);
    if (pager.error && !isDone()) throw pager.error;
  }
}

/** Reads the pages that hold these ids again, for the items in them. */
export async function reread(
  pager: Pager,
  ids: readonly RemoteId[],
  signal: AbortSignal,
): Promise<void> {
  await pager.list.ready;
  if (signal.aborted || pager.isSuspended || !pager.isOpen) return;
  const forget = pager.needs.wantChecked(ids);
  signal.addEventListener('abort', forget);
  const places = pager.contents.entries.placesOf(ids);
  const checked = places.filter((place) => runHolding(pager.contents, place));
  // A cursor leads only onwards.
  if (checked.length > 0 && pager.source().paging === 'cursor')
    pager.startRefresh(ngDevMode && 'Items that come only with their pages are missing.');
  else
    pager.list.edit((contents) =>
      checked.reduce((list, at) => withUnchecked(list, { start: at, end: at + 1 }), contents),
    );
  await pager.resume().finally(forget);
}

/**
 * Finds out whether the server still lists these ids. Unchecked ones are being looked for already,
 * and a refresh would start that search over.
 */
export async function confirmIds(pager: Pager, ids: readonly RemoteId[]): Promise<void> {
  const isTrusted = (id: RemoteId) => isChecked(pager.contents, id);
  if (!ids.some(isTrusted)) await pager.settled();
  if (ids.some(isTrusted))
    await pager.refresh(ngDevMode && 'A reply left out items that the list has.');
}
