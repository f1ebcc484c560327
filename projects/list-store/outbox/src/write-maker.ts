import type { CollectionItems } from '../../src/collection/collection-items';
import { checkedIdOf } from '../../src/items/collection-definition';
import { checkBounds, LONGEST_TIMER } from '../../src/model/list-config';
import type { ListContents } from '../../src/model/list-contents';
import { fieldsOf, isArray, snapshotOf } from '../../src/model/plain-value';
import { checkedId, idKey, isRemoteId, type RemoteId } from '../../src/model/remote-id';
import type { Completion, Dispatch } from './dispatch';
import { localDeletion } from './edits';
import type { AnyApi } from './outbox-api';
import { refusal } from './refusal';
import type { StoredWrites } from './stored-writes';
import { patched } from './waiting-item';
import { type Base, doubtsOf, newKey, type Write } from './write';

const MAX_WRITES = 10_000;

interface Delay {
  readonly delay?: number;
}

/** Checks what the application asks for, shows it, and stores it as a write. */
export class WriteMaker {
  constructor(
    private readonly items: CollectionItems,
    private readonly writes: StoredWrites,
    private readonly api: AnyApi,
    private readonly dispatch: Dispatch,
  ) {}

  create(item: unknown): Promise<string> {
    const { definition, locals, maker } = this.items;
    const id = checkedIdOf(definition, item);
    const checkId = (earlier: readonly Write[], isRemote: boolean) => {
      if (earlier.length > 0) throw this.refusal(id, 'is in the outbox already. Call update.');
      if (!isRemote) return;
      const advice = 'Give each new item an id of its own, which the server never uses.';
      throw this.refusal(id, `is remote, or has been created before. ${advice}`);
    };
    const { queue } = this.writes;
    checkId(queue.allOf(id), this.items.cache.get(idKey(id)) !== undefined);
    // A draft's row keeps its place.
    const madeAt = locals.records().get(idKey(id))?.createdAt;
    return this.add({ kind: 'create', id, data: this.copyOf(id, item), madeAt }, async (write) => {
      checkId(queue.storedOf(id), await maker.isRemote(id));
      return { writes: [write] };
    });
  }

  update(givenId: RemoteId, patch: unknown, options?: Delay & { base?: unknown }): Promise<string> {
    const id = this.resolve(checkedId(givenId, 'update'));
    if (typeof patch !== 'object' || patch === null || isArray(patch)) {
      throw new TypeError('update was given no patch. Pass an object with the changed fields.');
    }
    const shown = this.items.layers.shown(idKey(id));
    const data = this.copyOf(id, this.withoutLocalId(id, shown, patch));
    this.checkKeepsId(id, shown, data);
    const wasLocal = this.items.layers.isLocal(idKey(id));
    const lists = this.listsWith(id);
    const [dueAt, formBase] = [this.dueAtOf(options), this.formBaseOf(id, options?.base)];
    return this.add({ kind: 'update', id, data, lists, dueAt, formBase }, async (write) => {
      if (this.writes.queue.storedOf(write.id)[0]?.kind === 'create') return { writes: [write] };
      if (await this.isDraft(write.id)) {
        throw this.refusal(
          id,
          'is local, and the server does not have it. Call putLocal or create.',
        );
      }
      const base = await this.baseOf(write.id, wasLocal);
      this.checkKeepsId(write.id, base?.item, data);
      return { writes: [{ ...write, base }] };
    });
  }

  delete(givenId: RemoteId, options?: Delay): Promise<string> {
    const id = this.resolve(checkedId(givenId, 'delete'));
    const dueAt = this.dueAtOf(options);
    const wasLocal = this.items.layers.isLocal(idKey(id));
    return this.add({ kind: 'delete', id, dueAt }, async (write) => {
      const earlier = this.writes.queue.storedOf(write.id);
      const create = earlier[0]?.kind === 'create' ? earlier[0] : undefined;
      const isLocal = create ? doubtsOf(create) === 0 : await this.isDraft(write.id);
      if (!isLocal) {
        return {
          writes: [{ ...write, base: create ? undefined : await this.baseOf(write.id, wasLocal) }],
        };
      }
      if (dueAt !== undefined) return { writes: [{ ...write, isLocal }] };
      return localDeletion(this.items, write.id, [...earlier, write]);
    });
  }

  private async add(
    given: Pick<Write, 'kind' | 'id' | 'data' | 'lists' | 'dueAt' | 'formBase'> & {
      readonly madeAt?: number;
    },
    complete: Completion,
  ): Promise<string> {
    const { kind, id, madeAt = this.items.context.runtime.clock.stamp() } = given;
    const { queue } = this.writes;
    if (!this.api[kind]) {
      throw new TypeError(`The outbox cannot ${kind}. Give createOutbox a function of that name.`);
    }
    const checkRoom = (count: number) => {
      if (count < MAX_WRITES) return;
      const problem = `was not changed: ${MAX_WRITES} writes are waiting, which is the limit.`;
      throw this.refusal(id, `${problem} Send or discard some first.`, { type: 'storage' });
    };
    checkRoom(queue.size);
    const key = newKey();
    const { cacheVersion } = this.items.definition;
    const write = { ...given, key, madeAt, cacheVersion, base: this.baseInMemory(id) };
    await this.dispatch.add(write, (present) => {
      checkRoom(queue.stored.size);
      return complete({ ...present, base: undefined });
    });
    return key;
  }

  private dueAtOf({ delay = 0 }: Delay = {}): number | undefined {
    checkBounds('delay', Number.isFinite(delay) ? Math.ceil(delay) : delay, 0, LONGEST_TIMER);
    return delay > 0 ? this.items.context.runtime.clock.stamp() + delay : undefined;
  }

  /** A form that began on a local item has seen nothing of the server's. */
  private formBaseOf(id: RemoteId, base: unknown): unknown {
    if (base === undefined) return undefined;
    const own = checkedIdOf(this.items.definition, base);
    if (idKey(this.resolve(own)) !== idKey(id)) {
      throw this.refusal(
        id,
        `was given item ${own} as its base. Pass the item that the form began with.`,
      );
    }
    const isLocal = idKey(own) !== idKey(id) || this.items.layers.isLocal(idKey(id));
    return isLocal ? undefined : this.copyOf(id, base);
  }

  /** Throws for a local item that has gone, whose id must not reach the server. */
  private async baseOf(id: RemoteId, wasLocal: boolean): Promise<Base | undefined> {
    const { queue } = this.writes;
    if (!this.baseInMemory(id)) await this.items.cache.restore([id]);
    const base = this.baseInMemory(id) ?? queue.storedOf(id).at(-1)?.base;
    const fate = queue.fates.get(idKey(id));
    const isGone = fate
      ? fate.id === undefined
      : wasLocal && !this.items.locals.promotions().to(id);
    if (!base && isGone)
      throw this.refusal(id, 'was discarded before the server had it. Call create.');
    return base;
  }

  private baseInMemory(id: RemoteId): Base | undefined {
    const { cache, definition } = this.items;
    const copy = cache.get(idKey(id));
    return copy && { item: copy.item, cacheVersion: definition.cacheVersion };
  }

  private async isDraft(id: RemoteId): Promise<boolean> {
    const { locals } = this.items;
    await locals.load();
    return locals.records().has(idKey(id));
  }

  /** A patch that is a whole item has its local id in it, which must not outlast the create. */
  private withoutLocalId(id: RemoteId, shown: unknown, patch: object): object {
    const { layers, locals, definition } = this.items;
    const localId = layers.isLocal(idKey(id)) ? id : locals.promotions().to(id)?.localId;
    if (localId === undefined) return patch;
    const isLocalId = (value: unknown) => isRemoteId(value) && idKey(value) === idKey(localId);
    const item = { ...fieldsOf(shown), ...patch };
    const isIdField = ([name, value]: [string, unknown]) =>
      isLocalId(value) && definition.idOf({ ...item, [name]: '' }) !== definition.idOf(item);
    return Object.fromEntries(Object.entries(patch).filter((field) => !isIdField(field)));
  }

  private listsWith(id: RemoteId): string[] {
    const { context, type } = this.items;
    const hasIt = ({ entries, pinned }: ListContents) =>
      entries.indexOf(id) >= 0 || pinned.some((it) => idKey(it.id) === idKey(id));
    return context.pagers
      .inMemory(type)
      .filter((it) => hasIt(it.contents))
      .map((it) => it.identity.key);
  }

  private resolve(id: RemoteId): RemoteId {
    return this.items.locals.resolve(id);
  }

  private checkKeepsId(id: RemoteId, item: unknown, data: object): void {
    const next = item === undefined ? id : this.items.definition.idOf(patched(item, { data }));
    if (isRemoteId(next) && idKey(next) === idKey(id)) return;
    throw this.refusal(id, 'would get another id from that patch. Leave the id out of it.');
  }

  /** So that every attempt has the same data, whatever the caller does with its object. */
  private copyOf(id: RemoteId, value: unknown): object {
    try {
      return snapshotOf(value) as object;
    } catch (cause) {
      const advice = 'Keep only plain data in items: no functions, signals or DOM nodes.';
      throw this.refusal(id, `cannot be stored. ${advice}`, { type: 'storage', cause });
    }
  }

  private refusal(id: RemoteId, problem: string, options?: Parameters<typeof refusal>[3]) {
    return refusal(this.items.definition, id, problem, options);
  }
}
