import { signal } from '@angular/core';
import type { Needs } from '../items/collection-context';
import { upgradeLocal } from '../items/upgrade-local';
import type { Change, LocalChange } from '../model/change';
import { justAfter } from '../model/clock';
import { isSameValue } from '../model/plain-value';
import { Promotions } from '../model/promotions';
import { type IdKey, idKey, type RemoteId } from '../model/remote-id';
import { readLocals } from '../storage/item-operations';
import { readLogs } from '../storage/log-table';
import { damaged } from '../storage/storage-errors';
import type { Transaction } from '../storage/tables';
import { LAG_MS } from './acknowledged';
import type { Intents } from './intents';

export type LocalItem = Pick<LocalChange, 'id' | 'item' | 'cacheVersion' | 'createdAt'>;

/** The items that only this browser has. Memory follows the disk, and never runs ahead of it. */
export class LocalItems {
  readonly promotions = signal(new Promotions());
  readonly isReady = signal(false);
  readonly #records = new Map<IdKey, LocalItem>();
  /** Format 1 has wall times in `createdAt`, which may be ahead of the clock. */
  #latest = 0;
  #loading: Promise<void> | undefined;

  constructor(
    private readonly context: Needs<'storage' | 'log' | 'runtime' | 'type' | 'definition'>,
    private readonly intents: Intents,
    private readonly host: {
      /** The disk has been read. `recent` has the type's changes that a page may still lag behind. */
      onLoaded(changed: readonly RemoteId[], recent: readonly Change[]): void;
    },
  ) {}

  get(id: RemoteId): LocalItem | undefined {
    return this.#records.get(idKey(id));
  }

  /** The id that stands for this one now. Tracked. */
  resolve(id: RemoteId): RemoteId {
    return this.promotions().resolve(id);
  }

  /** No row waits for a disk that is known to fail, though it may still be read. */
  start(): void {
    const { place, isShared, isFull, isAway } = this.context.storage;
    if (!place || isShared || isFull) void this.load();
    else this.isReady.set(true);
    if (isAway) void this.#read();
  }

  /** If the disk cannot be read, the items in memory stay, and the next call tries again. */
  load(): Promise<void> {
    return (this.#loading ??= this.#read().finally(this.context.runtime.hold()));
  }

  reload(): void {
    this.#loading = undefined;
    this.start();
  }

  /** With no `item`, the change removes it. */
  changeOf(id: RemoteId, item: unknown): LocalChange {
    const { type, runtime, definition } = this.context;
    const createdAt =
      this.get(id)?.createdAt ?? Math.max(runtime.clock.stamp(), justAfter(this.#latest));
    return { kind: 'local', type, id, item, cacheVersion: definition.cacheVersion, createdAt };
  }

  follow(change: Change): void {
    const promotion = change.kind === 'put' ? change.promotion : undefined;
    if (promotion) this.promotions.update((all) => all.with([promotion]));
    for (const [id, record] of editsOf(change)) this.#show(id, record);
  }

  async #read(): Promise<void> {
    const { storage, log, type, runtime } = this.context;
    const mark = log.mark();
    const lost = new Set<unknown>();
    const lately = runtime.clock.stamp() - LAG_MS;
    const read = function* (transaction: Transaction) {
      const recent = readLogs(transaction, [type], lately);
      return {
        stored: yield* readLocals(type, (key) => lost.add(key))(transaction),
        recent: yield* recent,
      };
    };
    const reading = await storage.read(read, true).catch(() => undefined);
    for (const key of lost) runtime.report(damaged('draft', type, key));
    if (!reading) this.#loading = undefined;
    const later = reading ? mark.beyond(reading.position).filter((it) => it.type === type) : [];
    const stored = reading?.found.stored ?? [...this.#records.values()];
    const edits = [
      ...[...this.#records.values()].map(({ id }): Edit => [id, undefined]),
      ...stored.map((it): Edit => [it.id, it]),
      ...later.flatMap(editsOf),
    ];
    const last = new Map(edits.map((edit) => [idKey(edit[0]), edit]));
    const changed = [...last.values()].filter((edit) => this.#show(...edit)).map(([id]) => id);
    this.isReady.set(true);
    const recent = reading?.found.recent.map(({ change }) => change) ?? [];
    this.host.onLoaded(changed, [...recent, ...later]);
  }

  /** False if nothing has changed. */
  #show(id: RemoteId, stored: LocalItem | undefined): boolean {
    const old = this.get(id);
    if (!stored) {
      this.#records.delete(idKey(id));
      this.intents.set(id, 'draft', []);
      return old !== undefined;
    }
    // In memory only: the disk keeps what the user wrote until the draft is next saved.
    const { cacheVersion, createdAt } = stored;
    const item = upgradeLocal(this.context, id, stored.item, cacheVersion);
    if (old && isSameValue(old.item, item)) return false;
    const isOfOtherShape = cacheVersion !== this.context.definition.cacheVersion;
    this.#records.set(idKey(id), { id, item, createdAt });
    this.#latest = Math.max(this.#latest, createdAt);
    this.intents.set(id, 'draft', [
      { madeAt: createdAt, isNew: true, isOfOtherShape, apply: () => item },
    ]);
    return true;
  }
}

type Edit = readonly [id: RemoteId, record: LocalItem | undefined];

function editsOf(change: Change): Edit[] {
  if (change.kind === 'local') return [[change.id, change.item === undefined ? undefined : change]];
  return change.kind === 'put' && change.promotion ? [[change.promotion.localId, undefined]] : [];
}
