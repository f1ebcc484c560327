import { computed, linkedSignal, type Signal, untracked } from '@angular/core';
import type { ListState, PagedListWrapper } from '../model/paged-list';
import { NO_ROWS, pagedListOf } from '../model/row-source';
import { nameSignals } from '../model/signal-names';
import type { Span } from '../model/span';
import type { WrapperExtras } from '../model/wrapper-extras';
import { follow, type FollowOptions } from './follow';
import type { ListHost, SessionHost } from './list-host';
import type { ListOptions } from './list-options';
import { type ListPlan, ListSession } from './list-session';
import { checkRange } from './row-window';

/** A list, whoever is signed in. */
export interface Query<T, Host> {
  readonly key: string;
  planIn(host: Host): ListPlan<T>;
}

/** What a wrapper carries for the free functions, outside its type. */
export interface WrapperSocket<T, Host> {
  /** A function, so that what prints or freezes a wrapper does not reach into the store. */
  socket(): { readonly store: ListHost<Host>; readonly shown: Signal<ListSession<T> | undefined> };
}

type OwnWrapper<T, Host> = PagedListWrapper<T> & WrapperExtras & WrapperSocket<T, Host>;

export function createPagedListWrapper<T, Host extends SessionHost>(
  store: ListHost<Host>,
  query: Pick<FollowOptions<Query<T, Host>, never, Host>, 'caller' | 'read' | 'isFixed'>,
  options: ListOptions,
): OwnWrapper<T, Host> {
  const noList = pagedListOf<T>(undefined, NO_ROWS, () => undefined);
  let range: Span | undefined;
  /** The list whose rows `range` counts. It may be one that `keepPrevious` still shows. */
  let shownKey: string | undefined;
  /** Null after an idle spell. Only a query that follows another, or none, is debounced. */
  let lastQuery: string | null | undefined;

  const follower = follow({
    ...query,
    store,
    read: () => {
      const read = query.read();
      if (!read) lastQuery = null;
      return read;
    },
    // Rows are kept whether or not anyone has looked at them.
    track: (): unknown => shown(),
    destroyRef: options.destroyRef,
    keyOf: ({ key }) => key,
    create: (target, host, cleared) => {
      const plan = target.planIn(host);
      const name = host.signIn.account + plan.descriptor.uniqueIdentifier;
      const isTyped = lastQuery !== undefined && lastQuery !== target.key;
      const debounce = isTyped ? options.debounce : 0;
      const own = { ...options, debounce, wasCleared: cleared?.key === target.key };
      const session = new ListSession(host, plan, own, rangeIn(name));
      lastQuery = target.key;
      if (!options.keepPrevious || shownKey === undefined) show(name);
      return session;
    },
  });
  const { current, error } = follower;

  /** A new query starts at the top. Left at row 5,000, it would fetch that far. */
  function rangeIn(key: string): Span | undefined {
    return range && key !== (shownKey ?? key) ? { start: 0, end: range.end - range.start } : range;
  }
  function show(key: string): void {
    range = rangeIn(key);
    shownKey = key;
  }

  const shown = options.keepPrevious ? keepingPrevious(current, show) : current;
  const state = computed((): ListState => current()?.state() ?? (error() ? 'error' : 'idle'));
  const data = computed(() => {
    const session = shown();
    if (!session || session === current()) return session?.data() ?? noList;
    return { ...(session.lastData ?? session.data()), isPrevious: true };
  });

  const face: OwnWrapper<T, Host> = {
    socket: () => ({ store, shown }),
    injector: store.injector,
    visit: computed(() => current() && []),
    surplus: computed(() => shown()?.surplus() ?? 0),
    lastSurePosition: computed(() => shown()?.lastSurePosition() ?? Infinity),
    showIslands: () => follower.use((session) => void session.showIslands()),
    locate: async (id, options) => follower.use((session) => session.locate(id, options)),
    data,
    state,
    isFetchingFirstPage: computed(() => current()?.isFetchingFirstPage() ?? false),
    isLoadingMore: computed(() => state() === 'loading-more'),
    canLoadMore: computed(() => current()?.canLoadMore() ?? false),
    isEmpty: computed(() => current()?.isEmpty() ?? false),
    listError: computed(() => current()?.listError() ?? error()),
    total: computed(() => shown()?.total()),
    setRange(given) {
      const checked = checkRange(given);
      untracked(shown);
      range = checked;
      follower.use((session) => session.setRange(rangeIn(session.name) ?? checked));
    },
    fetchFirstPage: async () => follower.use((session) => session.refresh()),
    loadMore: async () => follower.use((session) => session.loadMore()),
    retry: async () => follower.use((session) => session.retry()),
    invalidateData: () => follower.use((session) => session.invalidate()),
  };
  if (ngDevMode) nameSignals(query.caller, face);
  return face;
}

/** The session whose rows show: the current one once it has arrived, and until then the last. */
function keepingPrevious<T>(
  current: Signal<ListSession<T> | undefined>,
  onShow: (name: string) => void,
): Signal<ListSession<T> | undefined> {
  return linkedSignal({
    source: current,
    computation(session, before?: { value: ListSession<T> | undefined }) {
      if (!session) return undefined;
      const last = before?.value?.host === session.host ? before.value : undefined;
      const hasRows = last !== session && untracked(() => last?.lastData ?? last?.data())?.length;
      if (hasRows && !session.hasArrived()) return last;
      onShow(session.name);
      return session;
    },
  });
}
