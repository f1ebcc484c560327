import { computed, type DestroyRef, linkedSignal, untracked } from '@angular/core';
import type { ItemsListener } from '../collection/collection-items';
import { controllerFollowing } from '../model/abort';
import type { Change } from '../model/change';
import type { ListSelection, SelectionExtras } from '../model/list-selection';
import type { ListRow, PagedListWrapper } from '../model/paged-list';
import { fieldsOf } from '../model/plain-value';
import { checkedId, checkedIds, idKey, type RemoteId } from '../model/remote-id';
import { nameSignals } from '../model/signal-names';
import { watchWrapper } from '../model/wrapper-extras';
import { firstValue } from '../requests/request';
import {
  type Choice,
  choiceOf,
  includes,
  markedIds,
  toggled,
  withIdsMapped,
  withoutIds,
  withRange,
} from './choice';
import { withDepartures } from './departures';
import { SelectableList } from './selectable-list';

/** Selected ids of a list, apart from any view. It follows a promotion, and drops rows that leave. */
export function selection<Item, Id extends RemoteId>(
  list: PagedListWrapper<ListRow<Item, Id>>,
  options: {
    /** Default true. */
    readonly multiple?: boolean;
    /** For a picker. By default a new query selects nothing. */
    readonly keepAcrossQueries?: boolean;
    readonly destroyRef?: DestroyRef;
  } = {},
): ListSelection<Id> {
  const { multiple: isMultiple = true, keepAcrossQueries: isKept = false, destroyRef } = options;
  const source = new SelectableList(list);
  const choice = followedChoice(source, isKept);
  /** The latest range that is being read. */
  let pending: { readonly done: Promise<void>; readonly reading: AbortController } | undefined;
  /** Ends when the rows do that a reading is for. */
  let rowsInForce = new AbortController();

  const resolve = (id: RemoteId) => source.items()?.locals.resolve(id) ?? id;
  const stopReading = () => {
    pending?.reading.abort();
    pending = undefined;
  };
  const replace = (next: () => Choice) =>
    untracked(() => {
      stopReading();
      listen();
      choice.update(next);
    });
  const refuseMany = (caller: string) => {
    if (isMultiple) return;
    throw new Error(`${caller} selects many ids, but this selection has multiple: false.`);
  };

  const listener: ItemsListener = {
    follow(change) {
      const removed = removedBy(change);
      if (removed.length > 0) untracked(() => choice.update((it) => withoutIds(it, removed)));
    },
  };
  let heard: { readonly listeners?: Set<ItemsListener>; readonly query: unknown } | undefined;
  const listen = () => {
    const [listeners, query] = [source.items()?.listeners, source.query()];
    if (heard?.query && query !== heard.query) {
      rowsInForce.abort();
      stopReading();
      rowsInForce = new AbortController();
    }
    heard?.listeners?.delete(listener);
    heard = { listeners: owner.destroyed ? undefined : listeners?.add(listener), query };
  };
  const owner = watchWrapper(list, { caller: 'selection', destroyRef }, () => {
    // Departures are noted whether or not anyone has looked.
    choice();
    listen();
  });
  owner.onDestroy(() => {
    heard?.listeners?.delete(listener);
    stopReading();
    rowsInForce.abort();
  });

  async function extendTo(id: RemoteId): Promise<void> {
    refuseMany('extendTo');
    stopReading();
    listen();
    const { anchor = id } = choice();
    const select = (ids: readonly RemoteId[]) =>
      choice.update((now) => withRange({ ...now, anchor: now.anchor ?? anchor }, anchor, ids));
    const shown = anchor === id ? [id] : source.shownBetween(anchor, id);
    if (shown) {
      select(shown);
      return;
    }
    const reading = new AbortController();
    const done = source.between(anchor, id, reading.signal).then((ids) => {
      untracked(listen);
      reading.signal.throwIfAborted();
      select(ids);
    });
    pending = { done, reading };
    await done.finally(() => pending?.done === done && stopReading());
  }

  async function ids(given: AbortSignal | undefined): Promise<readonly RemoteId[]> {
    given?.throwIfAborted();
    listen();
    const reading = controllerFollowing(given, rowsInForce.signal);
    const { signal } = reading;
    try {
      while (pending) await firstValue(pending.done.catch(unlessReplaced), signal, 'extendTo');
      const asked = untracked(choice);
      if (!asked.isAll) return await untracked(() => source.inOrder(markedIds(asked), signal));
      const all = await untracked(() => source.all(signal));
      const except = new Set([...asked.marked.values()].map((id) => idKey(resolve(id))));
      return all.filter((id) => !except.has(idKey(id)));
    } finally {
      reading.abort();
    }
  }

  const marked = computed(() => markedIds(choice()));
  const selected: ListSelection<RemoteId> & SelectionExtras = {
    list,
    isMultiple,
    value: computed(() =>
      choice().isAll ? { kind: 'all', except: marked() } : { kind: 'some', ids: marked() },
    ),
    count: computed(() => {
      if (!choice().isAll) return marked().length;
      const length = source.length();
      return length === undefined ? undefined : Math.max(0, length - marked().length);
    }),
    // A value of its own for each call, so that the caller hears only of a change in this answer.
    has: (id) => computed(() => includes(choice(), resolve(id)))(),
    toggle: (given) =>
      untracked(() => {
        const id = resolve(checkedId(given, 'toggle'));
        listen();
        choice.update((it) => (isMultiple || includes(it, id) ? toggled(it, id) : choiceOf([id])));
      }),
    set(given) {
      const chosen = checkedIds(given, 'set');
      if (chosen.length > 1) refuseMany('set');
      replace(() => choiceOf(chosen.map(resolve)));
    },
    selectAll() {
      refuseMany('selectAll');
      replace(() => choiceOf([], true));
    },
    extendTo: async (id) => untracked(() => extendTo(resolve(checkedId(id, 'extendTo')))),
    ids: ({ signal } = {}) => untracked(() => ids(signal)),
  };
  if (ngDevMode) nameSignals('selection', selected);
  return selected as ListSelection<RemoteId> as ListSelection<Id>;
}

/** A choice that keeps step with its list, in the very moment at which that changes. */
function followedChoice(list: SelectableList, isKept: boolean) {
  const source = () => ({
    account: list.account(),
    query: list.query(),
    listing: isKept ? undefined : list.listing(),
    promotions: list.items()?.locals.promotions(),
  });
  return linkedSignal<ReturnType<typeof source>, Choice>({
    source,
    computation(now, { source: was, value } = { source: now, value: choiceOf([]) }) {
      // The account and the first query may come late, after a form has set its value.
      const hasEnded = (name: keyof typeof now) => (was[name] ?? now[name]) !== now[name];
      const isOtherQuery = hasEnded('query');
      if (hasEnded('account') || (isOtherQuery && (!isKept || value.isAll))) return choiceOf([]);
      const { promotions, listing } = now;
      const promoted =
        promotions && promotions !== was.promotions
          ? withIdsMapped(value, (id) => promotions.resolve(id))
          : value;
      if (isOtherQuery) return { ...promoted, anchor: undefined, range: [] };
      return listing && was.listing
        ? withDepartures(promoted, was.listing.shown, listing)
        : promoted;
    },
  });
}

function unlessReplaced(error: unknown): void {
  if (fieldsOf(error)['name'] !== 'AbortError') throw error;
}

function removedBy(change: Change): readonly RemoteId[] {
  if (change.kind === 'remove') return change.ids;
  return change.kind === 'local' && change.item === undefined ? [change.id] : [];
}
