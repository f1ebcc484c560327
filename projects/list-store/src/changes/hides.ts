import type { Promotion } from '../model/change';
import { type IdKey, idKey, type RemoteId } from '../model/remote-id';
import type { Intents } from './intents';

/** Intents that take rows away. The ids stay in their lists, so that offsets hold. */
export class Hides {
  /** For each id, the calls of `hide` that have not been undone. */
  readonly #calls = new Map<IdKey, Set<object>>();
  /** When each was found not to exist. A server that goes on listing one must not cause a loop. */
  readonly #gone = new Map<IdKey, number>();

  constructor(
    private readonly intents: Intents,
    private readonly resolve: (id: RemoteId) => RemoteId,
  ) {}

  /** Returns the undo. */
  hide(ids: readonly RemoteId[]): () => void {
    const call = {};
    const keys = () => ids.map((id) => idKey(this.resolve(id)));
    for (const key of keys()) {
      this.#calls.set(key, (this.#calls.get(key) ?? new Set()).add(call));
      this.#show(key);
    }
    return () => {
      for (const key of keys()) if (this.#calls.get(key)?.delete(call)) this.#show(key);
    };
  }

  /** A list that is refreshed later is believed again. `oldest` is the earliest refresh of an open one. */
  markGone(id: RemoteId, at: number, oldest: number): void {
    const forgotten = [...this.#gone].filter(([, since]) => since <= oldest);
    this.unmarkGone(forgotten.map(([key]) => key));
    this.#gone.set(idKey(id), at);
    this.#show(idKey(id));
  }

  unmarkGone(ids: readonly RemoteId[]): void {
    for (const key of ids.map(idKey)) if (this.#gone.delete(key)) this.#show(key);
  }

  /** The ids have been removed, so nothing is left to hide. */
  release(ids: readonly RemoteId[]): void {
    for (const key of ids.map(idKey)) if (this.#calls.delete(key)) this.#show(key);
  }

  follow({ localId, id }: Promotion): void {
    const calls = [localId, id].flatMap((it) => [...(this.#calls.get(idKey(it)) ?? [])]);
    this.release([localId]);
    this.#calls.set(idKey(id), new Set(calls));
    this.#show(idKey(id));
  }

  #show(key: IdKey): void {
    if (!this.#calls.get(key)?.size) this.#calls.delete(key);
    const hidesUntil = this.#calls.has(key) ? Infinity : this.#gone.get(key);
    const intent = { madeAt: 0, hidesUntil, apply: (item: unknown) => item };
    this.intents.set(key, 'hide', hidesUntil === undefined ? [] : [intent]);
  }
}
