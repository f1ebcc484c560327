import type { Needs } from '../items/collection-context';
import type { Change, Put } from '../model/change';
import type { ListContents } from '../model/list-contents';
import { type IdKey, idKey, type RemoteId } from '../model/remote-id';

/** For so long, what the server has acknowledged outranks a page that lacks it. */
export const LAG_MS = 10_000;

interface Write {
  readonly id: RemoteId;
  readonly until: number;
  /** For a create: the put that brought the item, with only that in it. */
  readonly put?: Put;
}

/** The recent creates and deletes. A search index or a replica may take a moment to follow them. */
export class Acknowledged {
  readonly #writes = new Map<IdKey, Write>();

  constructor(private readonly context: Needs<'type' | 'definition' | 'runtime'>) {}

  follow(change: Change): void {
    if (change.kind !== 'put' && change.kind !== 'remove') return;
    const until = change.acknowledgedAt && change.acknowledgedAt + LAG_MS;
    this.#forgetOlderThan(this.context.runtime.clock.stamp() - LAG_MS);
    if (change.kind === 'remove') for (const id of change.ids) this.#noteRemoval(id, until);
    else for (const { id, item } of change.items) this.#notePut(id, item, change, until);
  }

  createdIds(): RemoteId[] {
    return [...this.#writes.values()].flatMap(({ id, put }) => (put ? id : []));
  }

  /** The changes that a page has undone, if its request began at that stamp. */
  undoneBy(startedAt: number, before: ListContents, laid: ListContents): Change[] {
    const { type, definition } = this.context;
    return [...this.#writes.values()].flatMap(({ id, until, put }): Change | [] => {
      const isListed = laid.entries.find(id) !== undefined;
      if (until < startedAt || isListed === Boolean(put)) return [];
      if (!put) return { kind: 'remove', type, ids: [id] };
      // With no `belongsTo`, only a list that has shown it is known to be its list.
      return definition.belongsTo || before.entries.find(id) ? put : [];
    });
  }

  /** The removal of an item that was just created or deleted lasts as long as that would have. */
  #noteRemoval(id: RemoteId, given: number | undefined): void {
    const until = given ?? this.#writes.get(idKey(id))?.until;
    if (until) this.#writes.set(idKey(id), { id, until });
  }

  /** A later state of a created item takes the earlier one's place. A deleted one that is put is back. */
  #notePut(id: RemoteId, item: unknown, change: Put, given: number | undefined): void {
    const { put, until } = given
      ? { put: change, until: given }
      : (this.#writes.get(idKey(id)) ?? {});
    if (!put || !until) this.#writes.delete(idKey(id));
    else {
      const items = put.items.map((it) => ({ ...it, item }));
      this.#writes.set(idKey(id), { id, until, put: { ...put, items } });
    }
  }

  #forgetOlderThan(stamp: number): void {
    for (const [key, { until }] of this.#writes) {
      if (until > stamp) return;
      this.#writes.delete(key);
    }
  }
}
