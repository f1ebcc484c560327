import type { Entry } from '../model/entry-chunk';
import { idKey, type RemoteId } from '../model/remote-id';
import { type Definition, fetchLimitsOf } from './collection-definition';
import type { ItemCache } from './item-cache';
import type { Wanted } from './item-demand';
import type { Batch } from './item-request';

/** A wanted id that the server is to be asked for. */
export interface Due {
  readonly wanted: Wanted;
  readonly sighting: Entry | undefined;
  readonly isCheck: boolean;
}

/** The requests that may start now, most urgent first. `underWay` counts each as it is started. */
export function* batchesOf(
  all: readonly Due[],
  definition: Definition,
  underWay: () => number,
): Generator<Omit<Batch, 'signal'> & { readonly due: readonly Due[] }> {
  const { batchSize, concurrency } = fetchLimitsOf(definition);
  const isVisible = ({ wanted }: Due) => wanted.visibleCount > 0;
  const sorted = [...all.filter(isVisible), ...all.filter((it) => !isVisible(it))];
  for (const isBackground of [false, true]) {
    for (const isFromPages of [false, true]) {
      const queue = sorted.filter(
        ({ wanted }) =>
          isBackground === (wanted.backgroundCount === wanted.count) &&
          isFromPages === Boolean(definition.summaries && wanted.wholeCount === 0),
      );
      const size = isFromPages ? queue.length : batchSize;
      // Work in the background leaves room for a request from the screen.
      const limit = Math.max(1, concurrency - Number(isBackground));
      for (let at = 0; at < queue.length && underWay() < limit; at += size) {
        const due = queue.slice(at, at + size);
        // While a reader scrolls, rows that are not yet in view wait to fill a batch.
        if (due.length < size && !due.some(isVisible) && underWay() > 0) break;
        // A detail page may have '42' from its URL. The server gets the id as it gave it.
        const ids = due.map(({ wanted, sighting }) => sighting?.id ?? wanted.id);
        const expected = new Map(due.map((it) => [idKey(it.wanted.id), it.sighting?.version]));
        yield { due, ids, expected, isFromPages, isBackground };
      }
    }
  }
}

/** Why a batch is fetched, in development. */
export function batchReason(
  due: readonly Due[],
  cache: Pick<ItemCache, 'get'>,
  isForced: (id: RemoteId) => boolean,
): string {
  const counts = new Map<string, number>();
  const whyOf = ({ wanted: { id }, isCheck }: Due) => {
    const copy = cache.get(idKey(id));
    if (!copy) return 'not stored';
    if (isForced(id)) return 'asked for again';
    if (isCheck) return 'older than staleTime';
    return copy.wholeAt === 0 ? 'stored only in summary' : 'listed with another version';
  };
  for (const why of due.map(whyOf)) counts.set(why, (counts.get(why) ?? 0) + 1);
  return [...counts]
    .map(([why, count]) => `${count} ${count === 1 ? 'item is' : 'items are'} ${why}.`)
    .join(' ');
}
