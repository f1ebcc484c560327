import type { Needs } from '../items/collection-context';
import type { Copy } from '../model/change';
import { warnOnce } from '../model/development';
import { type IdKey, idKey, isRemoteId, isSameId, type RemoteId } from '../model/remote-id';
import type { Hides } from './hides';
import type { Intents } from './intents';

export interface EchoHost {
  /** Confirms the create or draft with the item, unless the server cannot have it. */
  confirm(localId: RemoteId, item: unknown): Promise<void>;
}

/** Notices when a push or a page brings an item that is still local, and makes one row of the two. */
export class Echoes {
  /** By local id. The server's id has no row until the local one has become it. */
  readonly #heard = new Map<IdKey, { readonly done: Promise<unknown>; unhide(): void }>();

  constructor(
    private readonly context: Needs<'definition' | 'runtime'>,
    private readonly intents: Intents,
    private readonly hides: Hides,
    private readonly host: EchoHost,
  ) {}

  /** The local item that this one may be the server's copy of. */
  localIdOf({ id, item }: Pick<Copy, 'id' | 'item'>): RemoteId | undefined {
    const { intents, context } = this;
    try {
      const echoed = context.definition.clientIdOf?.(item);
      if (isRemoteId(echoed) && intents.isLocal(idKey(echoed))) return echoed;
    } catch (error) {
      if (ngDevMode) warnOnce(context.definition, `clientIdOf failed: ${String(error)}`, error);
    }
    return intents.createOf(idKey(id)) && id;
  }

  /** Takes a copy that has become the confirmed one. */
  hear(copy: Copy): void {
    const localId = this.localIdOf(copy);
    if (localId === undefined || this.#heard.has(idKey(localId))) return;
    const unhide = this.hides.hide(isSameId(localId, copy.id) ? [] : [copy.id]);
    // If the disk fails, the one row is the local one, until the reply comes.
    const done = Promise.resolve()
      .then(() => this.host.confirm(localId, copy.item))
      .then(() => this.end(idKey(localId)), String);
    this.#heard.set(idKey(localId), { done, unhide });
  }

  /** The id is no longer local. */
  end(key: IdKey): void {
    const echo = this.#heard.get(key);
    this.#heard.delete(key);
    echo?.unhide();
  }

  async settled(): Promise<void> {
    await Promise.all([...this.#heard.values()].map(({ done }) => done));
  }
}
