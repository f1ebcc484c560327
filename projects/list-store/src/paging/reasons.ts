import type { DevText } from '../model/development';
import type { ListContents } from '../model/list-contents';
import { ListError } from '../model/list-error';
import { reportMistake } from '../model/mistakes';
import { isForNewRows } from './plan/list-needs';
import type { Turn } from './work';

// Why a list makes a request, or has stopped, in development.

export function staleReason({ refreshedAt, isStale, isUnsure }: ListContents): string {
  if (refreshedAt === 0) return 'The list has never been fetched.';
  if (isStale) return 'The list was marked stale.';
  return isUnsure
    ? 'A change had an effect that is not known.'
    : 'The list is older than staleTime.';
}

export function turnReason(list: ListContents, turn: Turn, refreshReason: DevText): string {
  if (turn === 'poll') return 'refreshInterval has passed.';
  if (turn === 'refresh') return refreshReason ?? '';
  if ('id' in turn) return `The place of the id ${turn.id} was asked for.`;
  if (turn.isBackground)
    return 'The list is being read for a download, a prefetch, an export or a selection.';
  if (!isForNewRows(list, turn))
    return 'Rows near the view have not been checked since the last refresh.';
  return turn.wantsMore
    ? 'More rows are wanted at the end of the list.'
    : 'The view is near rows whose ids are not known.';
}

/** The store's own finding that pages do not join, which no failed request would point to. */
export function reportFinding({ type, status, cause }: ListError): void {
  if (type === 'generic' && !status && cause instanceof ListError) reportMistake('paging', cause);
}
