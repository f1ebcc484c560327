import { advised } from '../model/development';
import { ListError, withAdvice } from '../model/list-error';
import type { RemoteId } from '../model/remote-id';

/** No request goes on from where the list ends. The job starts from the top again, once. */
export class LostPlace extends Error {
  /** `failure` is what to report if that has been tried already. */
  constructor(readonly failure: ListError) {
    super(failure.message);
  }
}

/** How servers answer a request that reaches past the end, or past the depth that they allow. */
export function isRefusal(thrown: unknown): thrown is ListError {
  if (!(thrown instanceof ListError) || thrown.type === 'permission') return false;
  return [400, 404, 416, 422].includes(thrown.status ?? 0);
}

export function noProgress(subject: string): ListError {
  return new ListError(
    'generic',
    advised(
      `${subject}: no page from the server continues the list.`,
      ngDevMode &&
        'Either it changes faster than it can be read, and a retry may help, or fetchList ' +
          'ignores the offset, page or cursor. If its reply is the whole list, return canLoadMore: ' +
          'false. If the server filters its pages or adds ids to them, return canLoadMore on each, ' +
          'and set networkPageSize to its page size.',
    ),
  );
}

export function unsteadyOrder(subject: string): ListError {
  return new ListError(
    'generic',
    advised(
      `${subject}: the order of the list changes from one request to the next, so its pages do ` +
        'not join.',
      ngDevMode &&
        'Have the server sort by a unique field last, such as the id, or seed its random order.',
    ),
  );
}

export function tooManyEmptyPages(subject: string): ListError {
  return new ListError(
    'generic',
    advised(
      `${subject}: many pages in a row had nothing new, though the server says that there is ` +
        'more.',
      ngDevMode &&
        'A retry looks further. Have the server filter before it cuts pages, return canLoadMore: ' +
          'false at the end, and check that fetchList never ignores the offset, page or cursor.',
    ),
  );
}

export function refusedPage(error: ListError, rows: number): ListError {
  const advice =
    ngDevMode &&
    'If it limits how deep a list can be read, narrow the query or use cursors. If the list ends there, return canLoadMore: false.';
  return withAdvice(error, advised(`The server refused the page after row ${rows}.`, advice));
}

export function wrongPosition(subject: string, id: RemoteId): ListError {
  return new ListError(
    'generic',
    advised(
      `${subject}: the page at the index that positionOf gave does not have the id ${id}.`,
      ngDevMode && 'Count from 0, with the same filter and order as fetchList.',
    ),
  );
}
