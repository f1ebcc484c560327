import type { Known, OutboxPort } from '../../src/collection/outbox-port';
import { checkedIdOf } from '../../src/items/collection-definition';
import { advised } from '../../src/model/development';
import { checkBounds, LONGEST_TIMER } from '../../src/model/list-config';
import { fieldsOf, isArray, snapshotOf } from '../../src/model/plain-value';
import { checkedId, idKey, isRemoteId, isSameId, type RemoteId } from '../../src/model/remote-id';
import type { Completion, Dispatch } from './dispatch';
import { localDeletion } from './edits';
import type { AnyApi } from './outbox-api';
import { refusal } from './refusal';
import type { StoredWrites } from './stored-writes';
import { type Base, doubtsOf, newKey, type Write } from './write';
import { patched } from './write-intents';

const MAX_WRITES = 10_000;

interface Delay {
  readonly delay?: number;
}

/** Checks what the application asks for, shows it, and stores it as a write. */
export class WriteMaker {
  constructor(
    private readonly port: OutboxPort,
    private readonly writes: StoredWrites,
    private readonly api: AnyApi,
    private readonly dispatch: Dispatch,
  ) {}

  create(item: unknown): Promise<string> {
    const id = checkedIdOf(this.port.context.definition, item);
    const { confirmed, draft } = this.port.known(id);
    const checkId = (earlier: readonly Write[], isRemote: boolean) => {
      if (earlier.length > 0)
        throw this.#refusal(id, advised('is in the outbox already.', ngDevMode && 'Call update.'));
      if (!isRemote) return;
      const advice = ngDevMode && 'Give each new item an id of its own, such as a UUID.';
      throw this.#refusal(id, advised('is remote, or has been created before.', advice));
    };
    const { queue } = this.writes;
    checkId(queue.allOf(id), confirmed !== undefined);
    // A draft's row keeps its place.
    const madeAt = draft?.createdAt;
    return this.#add(
      { kind: 'create', id, data: this.#copyOf(id, item), madeAt },
      async (write) => {
        const known = await this.port.read(id);
        const isRemote =
          known.confirmed !== undefined || known.id !== id || known.lists().length > 0;
        checkId(queue.storedOf(id), isRemote);
        return { writes: [write] };
      },
    );
  }

  update(givenId: RemoteId, patch: unknown, options?: Delay & { base?: unknown }): Promise<string> {
    const id = this.#resolve(checkedId(givenId, 'update'));
    if (typeof patch !== 'object' || patch === null || isArray(patch)) {
      throw new TypeError(
        advised(
          'update was given no patch.',
          ngDevMode && 'Pass an object with the changed fields.',
        ),
      );
    }
    const known = this.port.known(id);
    const { shown, isLocal: wasLocal } = known;
    const data = this.#copyOf(id, this.#withoutLocalId(known, patch));
    this.#checkKeepsId(id, shown, data);
    const lists = known.lists();
    const [dueAt, formBase] = [this.#dueAtOf(options), this.#formBaseOf(id, options?.base)];
    return this.#add({ kind: 'update', id, data, lists, dueAt, formBase }, async (write) => {
      if (this.writes.queue.storedOf(write.id)[0]?.kind === 'create') return { writes: [write] };
      if (await this.#isDraft(write.id)) {
        throw this.#refusal(
          id,
          advised(
            'is local, and the server does not have it.',
            ngDevMode && 'Call putLocal or create.',
          ),
        );
      }
      const base = await this.#baseOf(write.id, wasLocal);
      this.#checkKeepsId(write.id, base?.item, data);
      return { writes: [{ ...write, base }] };
    });
  }

  delete(givenId: RemoteId, options?: Delay): Promise<string> {
    const id = this.#resolve(checkedId(givenId, 'delete'));
    const dueAt = this.#dueAtOf(options);
    const wasLocal = this.port.known(id).isLocal;
    return this.#add({ kind: 'delete', id, dueAt }, async (write) => {
      const earlier = this.writes.queue.storedOf(write.id);
      const create = earlier[0]?.kind === 'create' ? earlier[0] : undefined;
      const isLocal = create ? doubtsOf(create) === 0 : await this.#isDraft(write.id);
      if (!isLocal) {
        return {
          writes: [{ ...write, base: create ? undefined : await this.#baseOf(write.id, wasLocal) }],
        };
      }
      if (dueAt !== undefined) return { writes: [{ ...write, isLocal }] };
      return localDeletion(this.port, write.id, [...earlier, write]);
    });
  }

  async #add(
    given: Pick<Write, 'kind' | 'id' | 'data' | 'lists' | 'dueAt' | 'formBase'> & {
      readonly madeAt?: number;
    },
    complete: Completion,
  ): Promise<string> {
    const { kind, id, madeAt = this.port.context.runtime.clock.stamp() } = given;
    const { queue } = this.writes;
    if (!this.api[kind]) {
      throw new TypeError(
        advised(
          `The outbox cannot ${kind}.`,
          ngDevMode && 'Give createOutbox a function of that name.',
        ),
      );
    }
    const checkRoom = (count: number) => {
      if (count < MAX_WRITES) return;
      const problem = `was not changed: ${MAX_WRITES} writes are waiting, which is the limit.`;
      throw this.#refusal(id, advised(problem, ngDevMode && 'Send or discard some first.'), {
        type: 'storage',
      });
    };
    checkRoom(queue.size);
    const key = newKey();
    const { cacheVersion } = this.port.context.definition;
    const write = { ...given, key, madeAt, cacheVersion, base: this.#baseInMemory(id) };
    await this.dispatch.add(write, (present) => {
      checkRoom(queue.stored.size);
      return complete({ ...present, base: undefined });
    });
    return key;
  }

  #dueAtOf({ delay = 0 }: Delay = {}): number | undefined {
    checkBounds('delay', Number.isFinite(delay) ? Math.ceil(delay) : delay, 0, LONGEST_TIMER);
    return delay > 0 ? this.port.context.runtime.clock.stamp() + delay : undefined;
  }

  /** A form that began on a local item has seen nothing of the server's. */
  #formBaseOf(id: RemoteId, base: unknown): unknown {
    if (base === undefined) return undefined;
    const own = checkedIdOf(this.port.context.definition, base);
    if (!isSameId(this.#resolve(own), id)) {
      throw this.#refusal(
        id,
        advised(
          `was given item ${own} as its base.`,
          ngDevMode && 'Pass the item that the form began with.',
        ),
      );
    }
    const isLocal = !isSameId(own, id) || this.port.known(id).isLocal;
    return isLocal ? undefined : this.#copyOf(id, base);
  }

  /** Throws for a local item that has gone, whose id must not reach the server. */
  async #baseOf(id: RemoteId, wasLocal: boolean): Promise<Base | undefined> {
    const { queue } = this.writes;
    const { localId } = await this.port.read(id);
    const base = this.#baseInMemory(id) ?? queue.storedOf(id).at(-1)?.base;
    const fate = queue.fates.get(idKey(id));
    const isGone = fate ? fate.id === undefined : wasLocal && localId === undefined;
    if (!base && isGone)
      throw this.#refusal(
        id,
        advised('was discarded before the server had it.', ngDevMode && 'Call create.'),
      );
    return base;
  }

  #baseInMemory(id: RemoteId): Base | undefined {
    const [{ definition }, { confirmed: copy }] = [this.port.context, this.port.known(id)];
    return copy && { item: copy.item, cacheVersion: definition.cacheVersion };
  }

  async #isDraft(id: RemoteId): Promise<boolean> {
    return (await this.port.read(id)).draft !== undefined;
  }

  /** A patch that is a whole item has its local id in it, which must not outlast the create. */
  #withoutLocalId(known: Known, patch: object): object {
    const [{ definition }, { shown }] = [this.port.context, known];
    const localId = known.isLocal ? known.id : known.localId;
    if (localId === undefined) return patch;
    const isLocalId = (value: unknown) => isRemoteId(value) && isSameId(value, localId);
    const item = { ...fieldsOf(shown), ...patch };
    const isIdField = ([name, value]: [string, unknown]) =>
      isLocalId(value) && definition.idOf({ ...item, [name]: '' }) !== definition.idOf(item);
    return Object.fromEntries(Object.entries(patch).filter((field) => !isIdField(field)));
  }

  #resolve(id: RemoteId): RemoteId {
    return this.port.known(id).id;
  }

  #checkKeepsId(id: RemoteId, item: unknown, data: object): void {
    const next =
      item === undefined ? id : this.port.context.definition.idOf(patched(item, { data }));
    if (isRemoteId(next) && isSameId(next, id)) return;
    throw this.#refusal(
      id,
      advised('would get another id from that patch.', ngDevMode && 'Leave the id out of it.'),
    );
  }

  /** So that every attempt has the same data, whatever the caller does with its object. */
  #copyOf(id: RemoteId, value: unknown): object {
    try {
      return snapshotOf(value) as object;
    } catch (cause) {
      const advice =
        ngDevMode && 'Keep only plain data in items: no functions, signals or DOM nodes.';
      throw this.#refusal(id, advised('cannot be stored.', advice), { type: 'storage', cause });
    }
  }

  #refusal(id: RemoteId, problem: string, options?: Parameters<typeof refusal>[3]) {
    return refusal(this.port.context.definition, id, problem, options);
  }
}
