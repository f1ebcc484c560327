import { isSameValue } from '../model/plain-value';
import { type IdKey, idKey, type RemoteId } from '../model/remote-id';
import { Tick } from '../model/tick';

/** Who has made an intent, in the order in which they are applied. */
const SOURCES = ['draft', 'update', 'write', 'hide'] as const;
export type Source = (typeof SOURCES)[number];

/** Something that the user has done to an item, and the server has not confirmed. */
export interface Intent {
  readonly madeAt: number;
  /** Gives undefined if the item is deleted, or not known. */
  apply(item: unknown): unknown;
  /** It makes an item that the server does not have. */
  readonly isNew?: boolean;
  /** The server may have it already. */
  readonly isSent?: boolean;
  /** The id has no row in a list that was last refreshed before this stamp. */
  readonly hidesUntil?: number;
  /** The item that the user changed. It stands in while the confirmed one is not at hand. */
  readonly base?: unknown;
  /** The keys of the lists in which the row stays, whatever the server says. */
  readonly keptIn?: readonly string[];
  /** The server says that the item does not exist, so no page will give it a row. */
  readonly isMissing?: boolean;
  /** It was made under another `cacheVersion`. */
  readonly isOfOtherShape?: boolean;
}

/** One id's intents, in order. */
export interface Intended {
  readonly id: RemoteId;
  readonly intents: readonly (Intent & { readonly source: Source })[];
  readonly shown: unknown;
}

const REMEMBERED = 100;

/** The layer over the confirmed items. To take an intent back is only to forget it. */
export class Intents {
  readonly #all = new Map<IdKey, Intended>();
  readonly #changes = new Tick();
  /** There may be thousands of ids, so a list looks at only those that have changed. */
  #recent: IdKey[] = [];

  constructor(
    private readonly confirmed: (key: IdKey) => unknown,
    private readonly onChanged: (id: RemoteId, wasLocal: boolean) => void,
  ) {}

  of(key: IdKey): Intended | undefined {
    return this.#all.get(key);
  }

  keys(): Iterable<IdKey> {
    return this.#all.keys();
  }

  find(key: IdKey, isIt: (intent: Intended['intents'][number]) => unknown) {
    return this.of(key)?.intents.find(isIt);
  }

  /** The outbox's create of that id. */
  createOf(key: IdKey) {
    return this.find(key, (it) => it.isNew && it.source === 'write');
  }

  isLocal(key: IdKey): boolean {
    return this.find(key, (it) => it.isNew) !== undefined;
  }

  /** What every list and `ItemRef` shows for the id. */
  shown(key: IdKey): unknown {
    const intended = this.of(key);
    return intended ? intended.shown : this.confirmed(key);
  }

  /** The item without the outbox's writes. */
  unwritten(key: IdKey): unknown {
    return this.#applied(
      key,
      this.of(key)?.intents.filter(({ source }) => source !== 'write') ?? [],
    );
  }

  /** Replaces the intents that one source has for the id. */
  set(id: RemoteId, source: Source, given: readonly Intent[]): void {
    const old = this.of(idKey(id))?.intents ?? [];
    const intents = SOURCES.flatMap((name) =>
      name === source
        ? given.map((it) => ({ ...it, source }))
        : old.filter((it) => it.source === name),
    );
    if (intents.length + old.length > 0) this.#show(id, intents);
  }

  /** The confirmed item has changed. */
  rebase(key: IdKey): void {
    const intended = this.of(key);
    if (intended) this.#show(intended.id, intended.intents);
  }

  /** Tracked. `count` is for the next call. There are no `keys` if there were too many. */
  changedSince(earlier: number): { count: number; keys: IdKey[] | undefined } {
    const count = this.#changes.track();
    const from = this.#recent.length - (count - earlier);
    return { count, keys: from < 0 ? undefined : this.#recent.slice(from) };
  }

  #show(id: RemoteId, intents: Intended['intents']): void {
    const key = idKey(id);
    const [old, wasLocal, item] = [this.shown(key), this.isLocal(key), this.#applied(key, intents)];
    // An item that has not changed keeps its reference, so that its row does not render again.
    const shown = item !== this.confirmed(key) && isSameValue(item, old) ? old : item;
    if (intents.length > 0) this.#all.set(key, { id, intents, shown });
    else this.#all.delete(key);
    if (this.#recent.push(key) > 2 * REMEMBERED) this.#recent = this.#recent.slice(-REMEMBERED);
    this.#changes.fire();
    this.onChanged(id, wasLocal);
  }

  #applied(key: IdKey, intents: readonly Intent[]): unknown {
    const confirmed = this.confirmed(key) ?? intents[0]?.base;
    return intents.reduce((item, intent) => intent.apply(item), confirmed);
  }
}
