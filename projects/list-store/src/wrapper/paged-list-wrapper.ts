import { computed, linkedSignal, type Signal, untracked } from '@angular/core';
import type { ListState, PagedListWrapper } from '../model/paged-list';
import { NO_ROWS, pagedListOf } from '../model/row-source';
import type { Span } from '../model/span';
import type { WrapperExtras } from '../model/wrapper-extras';
import { follow, type FollowOptions } from './follow';
import type { WrapperHost } from './list-host';
import type { ListOptions } from './list-options';
import { type ListPlan, ListSession } from './list-session';
import { checkRange } from './row-window';

type Query<T> = Pick<FollowOptions<ListPlan<T>, ListSession<T>>, 'caller' | 'read' | 'isFixed'>;

export function createPagedListWrapper<T>(
  host: WrapperHost,
  query: Query<T>,
  options: ListOptions,
): PagedListWrapper<T> & WrapperExtras {
  const noList = pagedListOf<T>(undefined, NO_ROWS, () => undefined);
  let range: Span | undefined;
  /** The list whose rows `range` counts. It may be one that `keepPrevious` still shows. */
  let shownKey: string | undefined;
  let hasQueryChanged = false;

  const follower = follow({
    ...query,
    read: () => {
      const plan = query.read();
      hasQueryChanged ||= !plan;
      return plan;
    },
    // Rows are kept whether or not anyone has looked at them.
    track: (): unknown => shown(),
    destroyRef: options.destroyRef,
    storeInjector: host.injector,
    keyOf: (plan) => plan.identity.key,
    create: (plan) => {
      const { uniqueIdentifier: key } = plan.descriptor;
      const own = hasQueryChanged ? options : { ...options, debounce: 0 };
      const session = new ListSession(host, plan, own, rangeIn(key));
      hasQueryChanged = true;
      if (!options.keepPrevious || shownKey === undefined) show(key);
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

  const shown = options.keepPrevious ? keepingPrevious(current, host.signOuts, show) : current;
  const state = computed((): ListState => current()?.state() ?? (error() ? 'error' : 'idle'));
  const data = computed(() => {
    const session = shown();
    if (!session || session === current()) return session?.data() ?? noList;
    return { ...(session.lastData ?? session.data()), isPrevious: true };
  });

  return {
    injector: host.injector,
    visit: computed(() => current() && [host.signOuts()]),
    data,
    state,
    isFetchingFirstPage: computed(() => state() === 'fetching-first-page'),
    isLoadingMore: computed(() => state() === 'loading-more'),
    canLoadMore: computed(() => current()?.canLoadMore() ?? false),
    isEmpty: computed(() => current()?.isEmpty() ?? false),
    listError: computed(() => current()?.listError() ?? error()),
    total: computed(() => shown()?.total()),
    setRange(given) {
      const checked = checkRange(given);
      untracked(shown);
      range = checked;
      follower.use((session) => session.setRange(rangeIn(session.listKey) ?? checked));
    },
    fetchFirstPage: async () => follower.use((session) => session.refresh()),
    loadMore: async () => follower.use((session) => session.loadMore()),
    retry: async () => follower.use((session) => session.retry()),
    invalidateData: () => follower.use((session) => session.invalidate()),
  };
}

/** The session whose rows show: the current one once it has arrived, and until then the last. */
function keepingPrevious<T>(
  current: Signal<ListSession<T> | undefined>,
  signOuts: Signal<number>,
  onShow: (listKey: string) => void,
): Signal<ListSession<T> | undefined> {
  return linkedSignal({
    source: () => ({ session: current(), signOuts: signOuts() }),
    computation(
      { session, signOuts },
      before?: { source: { signOuts: number }; value: ListSession<T> | undefined },
    ) {
      if (!session) return undefined;
      const last = before?.source.signOuts === signOuts ? before.value : undefined;
      const hasRows = last !== session && untracked(() => last?.lastData ?? last?.data())?.length;
      if (hasRows && !session.hasArrived()) return last;
      onShow(session.listKey);
      return session;
    },
  });
}
