import type { Promotion } from './change';
import { type IdKey, idKey, type RemoteId } from './remote-id';

/** The local items that have become remote ones, by either id. Immutable. */
export class Promotions {
  readonly #byLocalId = new Map<IdKey, Promotion>();
  readonly #byId = new Map<IdKey, Promotion>();

  /** Of two with one local id, the later counts. */
  constructor(all: readonly Promotion[] = []) {
    for (const it of all) this.#byLocalId.set(idKey(it.localId), it);
    for (const it of this.#byLocalId.values()) {
      if (!this.to(it.id)) this.#byId.set(idKey(it.id), it);
    }
  }

  from(localId: RemoteId): Promotion | undefined {
    return this.#byLocalId.get(idKey(localId));
  }

  to(id: RemoteId): Promotion | undefined {
    return this.#byId.get(idKey(id));
  }

  with(more: readonly Promotion[]): Promotions {
    const news = more.filter(
      ({ localId, id }) => idKey(this.from(localId)?.id ?? '') !== idKey(id),
    );
    return news.length > 0 ? new Promotions([...this.#byLocalId.values(), ...news]) : this;
  }

  /** The id that stands for this one now. */
  resolve(id: RemoteId): RemoteId {
    return this.from(id)?.id ?? id;
  }
}
