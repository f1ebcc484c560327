import type { EntryList } from '../../model/entry-list';
import { isOutage } from '../../model/failure';
import type { ListContents } from '../../model/list-contents';
import { ListError } from '../../model/list-error';
import { isPlaced } from '../../model/placing';
import type { RemoteId } from '../../model/remote-id';
import type { Span } from '../../model/span';
import type { Urgency } from '../../requests/request-queue';
import { topOf } from '../join/holes';
import { lastIdOf } from '../join/runs';

const MAX_NEW_PAGES = 20;

/** The entries that a consumer has in or near its view. */
export interface EntryWindow extends Span {
  /** The entries on screen. */
  readonly view: Span;
  /** The length of the list as this consumer sees it. */
  readonly length: number;
  /** The view reaches the end of the list. */
  readonly wantsMore: boolean;
  /** Only `loadMore` may make the list longer. */
  readonly isManual?: boolean;
  /** No view shows it, so it waits for all others, and its loading does not show. */
  readonly isBackground?: boolean;
}

/** A window that no one run covers yet. */
export interface PageNeed extends EntryWindow {
  /** False if the entries are only to be checked, and the list must not grow at its end. */
  readonly mayGrow: boolean;
}

/** An id whose place is to be loaded. */
export class IdNeed {
  isOver = false;
  /** What went wrong with this id alone. */
  failure: { readonly error: unknown } | undefined;

  constructor(readonly id: RemoteId) {}

  end(): void {
    this.isOver = true;
  }

  /** An outage fails the list too, as it would any other request. */
  fail(error: unknown): void {
    if (error instanceof ListError && isOutage(error)) throw error;
    this.failure = { error };
    this.end();
  }
}

export type Need = PageNeed | IdNeed;

/** What has been asked of a list beyond its consumers' windows, and what all that calls for. */
export class ListNeeds {
  /** `loadMore` has asked for the ids after this one, which was the last. */
  #more: { readonly after: RemoteId | undefined } | undefined;
  /** Ids whose pages are wanted for the items in them. */
  readonly #rereads = new Set<readonly RemoteId[]>();

  readonly #sought = new Set<IdNeed>();
  /** The entries from before a refresh, which the top run is to reach. */
  #old: EntryList | undefined;

  get wantsMore(): boolean {
    return this.#more !== undefined;
  }

  wantLocated(id: RemoteId): IdNeed {
    const need = new IdNeed(id);
    this.#sought.add(need);
    return need;
  }

  wantMore(list: ListContents): void {
    this.#more ??= { after: lastIdOf(topOf(list)) };
  }

  /** Returns a function that ends the wish. */
  wantChecked(ids: readonly RemoteId[]): () => void {
    this.#rereads.add(ids);
    return () => this.#rereads.delete(ids);
  }

  /** Has the ids that came since the list had these entries read, up to a bound. */
  wantAllSince(old: EntryList): void {
    this.#old ??= old;
  }

  forgetLoadMore(): void {
    this.#more = undefined;
  }

  next(list: ListContents, windows: readonly EntryWindow[]): Need | undefined {
    for (const need of this.#sought) {
      if (!need.isOver && !list.entries.find(need.id)) return need;
      need.end();
      this.#sought.delete(need);
    }
    const top = topOf(list);
    if (top.isComplete || lastIdOf(top) !== this.#more?.after) this.#more = undefined;
    const mayGrow = this.#more !== undefined || windows.some((it) => !it.isManual);
    const { length } = top.entries;
    const more = this.#more ? [windowAt(length, length, true)] : [];
    const rereads = list.entries
      .placesOf([...this.#rereads].flat())
      .map((place) => windowAt(place, list.entries.length, false));
    const unread = this.#old && edgeOfNewIds(list, this.#old);
    if (unread === undefined) this.#old = undefined;
    const news = unread === undefined ? [] : [windowAt(unread - 1, list.entries.length, false)];
    const need = [...windows, ...more, ...rereads, ...news]
      .sort((a, b) => Number(Boolean(a.isBackground)) - Number(Boolean(b.isBackground)))

      .map(widened)
      .find((it) => !isMet(list, it));
    return need && { ...need, mayGrow };
  }
}

/** Whether a need is for rows that are not known, and not just for a check of those that are. */
export function isForNewRows({ entries, isComplete }: ListContents, need: Need): boolean {
  if ('id' in need) return true;
  const hasHole = entries.holes.some(({ start, end }) => start < need.end && end > need.start);
  return (
    hasHole ||
    need.end > entries.length ||
    (need.wantsMore && (!isComplete || need.length < entries.length))
  );
}

export function urgencyOf(
  { entries }: ListContents,
  turn: Need | 'refresh' | 'poll',
  isOnScreen: boolean,
): Urgency {
  if (turn === 'poll') return 'further page';
  if (turn === 'refresh') return isOnScreen ? 'page on screen' : 'first page';
  if ('id' in turn) return 'page on screen';
  if (turn.isBackground) return 'background';
  const isBlank = !entries.at(turn.view.start) || !entries.at(turn.view.end - 1);
  return isOnScreen && isBlank ? 'page on screen' : 'further page';
}

/** Where the top run ends, if that is in new ids and `old` ones follow. */
function edgeOfNewIds(list: ListContents, old: EntryList): number | undefined {
  const { end = 0, before } = list.runs[0] ?? {};
  const [last, next] = [list.entries.at(end - 1), list.entries.at(end)];
  if (before?.is !== 'end' || !last || !next || end >= MAX_NEW_PAGES * list.pageSize)
    return undefined;
  const known = old.find(last.id);
  return known && !isPlaced(known) ? undefined : end;
}

export function isMet({ runs }: ListContents, { start, end, wantsMore }: EntryWindow): boolean {
  return runs.some(
    (run) =>
      (start > 0 ? run.start <= start : run.before.is === 'end') &&
      (wantsMore ? run.after.is === 'end' : run.end >= end),
  );
}

/** By an entry each way, so that two windows that merely touch end up in the same run. */
export function widened(window: EntryWindow): EntryWindow {
  const { start, end, length } = window;
  return {
    ...window,
    start: Math.max(0, Math.min(start, length) - 1),
    end: Math.min(end + 1, length),
  };
}

function windowAt(index: number, length: number, wantsMore: boolean): EntryWindow {
  const view = { start: index, end: index + 1 };
  return { ...view, view, length, wantsMore };
}
