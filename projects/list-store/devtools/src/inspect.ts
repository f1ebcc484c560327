import { computed, type Signal } from '@angular/core';
import type { ListStoreService } from 'ngx-list-store';
import type { DownloadFacts, RequestFacts, WaitFacts, WriteFacts } from '../../src/model/recording';
import { engineOf } from './engine';
import { type ListFacts, listFactsOf, waitOf } from './list-facts';

/** What the account in force has in a store. It has no items. */
export interface ListStoreFacts {
  /** The latest 200, oldest first. */
  readonly requests: readonly RequestFacts[];
  /** Those in memory. */
  readonly lists: readonly ListFacts[];
  /** The lists, requests and writes that are not under way, and why. */
  readonly waits: readonly WaitFacts[];
  readonly writes: readonly WriteFacts[];
  readonly downloads: readonly DownloadFacts[];
  readonly disk: { readonly mode: 'persistent' | 'memory'; readonly error?: string };
}

/** The panel's facts as plain values, for a test or a bug report. A production build records none. */
export function inspect(store: ListStoreService): Signal<ListStoreFacts> {
  return computed(() => {
    const engine = engineOf(store);
    const recording = engine?.context.line.recording;
    const { mode, error } = store.storage();
    const disk = { mode, ...(error && { error: error.message }) };
    if (!ngDevMode || !engine || !recording)
      return { requests: [], lists: [], waits: [], writes: [], downloads: [], disk };
    recording.changes.track();
    const pagers = engine.pagers.inMemory();
    const writes = [...recording.writes.values()].flatMap((facts) => facts());
    return {
      requests: [...recording.requests],
      lists: pagers.map(listFactsOf),
      waits: [
        ...recording.waits,
        ...pagers.flatMap((pager) => waitOf(pager, engine) ?? []),
        ...writes.flatMap(({ wait }) => wait ?? []),
      ],
      writes,
      downloads: [...recording.downloads.values()].flatMap((facts) => facts()),
      disk,
    };
  });
}
