import type { ListContents } from '../model/list-contents';
import { isOutage } from '../model/failure';
import { ListError } from '../model/list-error';
import { contains } from '../model/span';
import { isScrambled, placesOf } from './joint';
import { appendPage } from './merge-page';
import type { Page } from './page';
import type { PagedTarget } from './paged-target';
import { LostPlace, noProgress, unsteadyOrder } from './paging-errors';

/**
 * Adds the page that the list's cursor points at. Cursors need no proof, but they can expire.
 * `isCursorOld` says that this one comes from an earlier spell of work.
 */
export async function followCursor(
  target: PagedTarget,
  limit: number,
  isCursorOld: boolean,
): Promise<void> {
  const { subject } = target.source;
  const { cursor, runs } = target.contents;
  if (cursor === undefined) throw new LostPlace(noProgress(subject));
  const page = await target
    .read({ offset: runs[0].end, limit, cursor })
    .catch((thrown: unknown) => {
      throw thrown instanceof ListError && blamesCursor(thrown, target.isRetry)
        ? new LostPlace(thrown)
        : thrown;
    });

  if (page instanceof ListError) throw new LostPlace(page);

  const list = target.contents;
  const [head] = list.runs;
  if (list.cursor !== cursor) return; // Another tab has paged on meanwhile.
  const isChecked = (place: number) => contains(head, place);
  if (isScrambled(list, page, isChecked)) throw new LostPlace(unsteadyOrder(subject));
  // Some servers answer a cursor that they have forgotten with an empty page.
  const endsEarly = page.count === 0 && (list.total ?? 0) > head.end;
  if (endsEarly && isCursorOld && (!page.hasMore || page.nextCursor === cursor)) {
    throw new LostPlace(noProgress(subject));
  }

  const hasNothingNew = placesOf(list, page).every(isChecked);
  const hasMore = page.hasMore && !(hasNothingNew && isEnd(list, page));
  target.write(appendPage(list, { ...page, hasMore }, head, head.end));
  if (hasMore && hasNothingNew && page.nextCursor === cursor)
    throw new LostPlace(noProgress(subject));
}

/** A server error may be about the cursor too, but is first given the chance to pass. */
function blamesCursor(error: ListError, isRetry: boolean): boolean {
  const { status = 0 } = error;
  return !isOutage(error) && (isRetry || (status >= 400 && status < 500 && status !== 403));
}

/** For a page with nothing new, from a server that gives a cursor even at the end. */
function isEnd({ entries, runs, total, pageSize }: ListContents, page: Page): boolean {
  if (page.canLoadMore) return false;
  if (page.nextCursor !== page.cursor)
    return page.count === 0 && runs[0].end >= (page.total ?? total ?? Infinity);
  const isFirstPageAgain =
    page.count >= pageSize && page.entries.every(({ id }) => entries.indexOf(id) < pageSize);
  return page.count === 0 || page.exceedsTotal || !isFirstPageAgain;
}
