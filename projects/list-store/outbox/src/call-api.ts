import type { OutboxPort } from '../../src/collection/outbox-port';
import { type Definition, itemNameOf } from '../../src/items/collection-definition';
import { advised, warnOnce } from '../../src/model/development';
import { isFromAnotherPage, isHtml } from '../../src/model/http-answer';
import { fieldsOf, isSameValue } from '../../src/model/plain-value';
import { isRemoteId, isSameId, type RemoteId } from '../../src/model/remote-id';
import { classified } from './failure';
import type { AnyApi } from './outbox-api';
import { refusal } from './refusal';
import { doubtsOf, sentBaseOf, type Write } from './write';

export interface Reply {
  /** The server's id for the item. */
  readonly id: RemoteId;
  readonly saved: unknown;
}

/** Makes one attempt, which `write` counts among its doubts. Rejects with a `ListError`. */
export async function callApi(
  port: OutboxPort,
  api: AnyApi,
  write: Write,
  signal: AbortSignal,
): Promise<Reply> {
  const { definition, config, runtime, line } = port.context;
  const subject = itemNameOf(definition, write.id);
  const send = (own: AbortSignal) => new ApiCall(port, api, write, own).run();
  const purpose = ngDevMode && {
    typeIdentifier: definition.typeIdentifier,
    reason: `The outbox ${write.failure ? 'repeats' : 'sends'} the user’s ${write.kind}.`,
  };
  try {
    const reply = await port.attempt(send, { subject, config, runtime, line, signal, purpose });
    line.noteOutcome();
    return reply;
  } catch (thrown) {
    const error = port.toListError(thrown, subject);
    line.noteOutcome(error);
    throw error;
  }
}

/** The requests of one attempt. They share its timeout. */
class ApiCall {
  readonly #definition: Definition;
  /** The server may have applied an earlier attempt. */
  readonly #isInDoubt: boolean;

  constructor(
    private readonly port: OutboxPort,
    private readonly api: AnyApi,
    private readonly write: Write,
    private readonly signal: AbortSignal,
  ) {
    this.#definition = port.context.definition;
    this.#isInDoubt = doubtsOf(write) > 1;
  }

  run(): Promise<Reply> {
    const { kind } = this.write;
    if (kind === 'create') return this.#create();
    return kind === 'update' ? this.#update() : this.#delete();
  }

  async #create(): Promise<Reply> {
    const found = this.#isInDoubt && this.api.findCreated ? await this.#findCreated() : undefined;
    const reply = found ?? (await this.#ask('create'));
    const created = itemIn(reply, this.#definition);
    if (created) return created;
    const origin = found === undefined ? 'create' : 'findCreated';
    const problem = advised(
      `may have been created, but ${origin} gave no item.`,
      ngDevMode && 'Return the saved item.',
    );
    throw refusal(this.#definition, this.write.id, problem, { type: 'parse', cause: reply });
  }

  async #update(): Promise<Reply> {
    const { id, data = {} } = this.write;
    const reply = await this.#ask('update').catch(async (error: unknown) => {
      const item = this.#mayBeOwnConflict(error) ? await this.#fetchItem() : undefined;
      const has = ([name, value]: [string, unknown]) => isSameValue(fieldsOf(item)[name], value);
      if (item !== undefined && Object.entries(data).every(has)) return item;
      throw error;
    });
    const saved = itemIn(reply, this.#definition);
    if (saved && isSameId(saved.id, id)) return saved;
    // The server has the change, so it must not be sent again.
    if (ngDevMode && reply !== undefined && reply !== null) {
      const advice = 'Return the saved item, or nothing.';
      warnOnce(this.api, `"${this.port.context.type}": update gave something else. ${advice}`);
    }
    return { id, saved: undefined };
  }

  async #delete(): Promise<Reply> {
    await this.#ask('delete').catch(async (error: unknown) => {
      if (this.#isMissing(error)) return;
      if (!this.#mayBeOwnConflict(error) || (await this.#fetchItem()) !== null) throw error;
    });
    return { id: this.write.id, saved: undefined };
  }

  async #findCreated(): Promise<unknown> {
    try {
      return (await this.#ask('findCreated')) ?? undefined;
    } catch (error) {
      if (this.#isMissing(error)) return undefined;
      throw error;
    }
  }

  /** Calls one of the application's functions. A reply that is no success is thrown. */
  async #ask(name: Write['kind'] | 'findCreated'): Promise<unknown> {
    const { api, write, signal } = this;
    this.port.context.line.check();
    // Copies, so that the application cannot alter what the next attempt sends.
    const [data = {}, base] = structuredClone([write.data, sentBaseOf(write)] as const);
    const request = { signal, key: write.requestKey ?? write.key, base };
    const source =
      name === 'update'
        ? api.update?.(write.id, data, request)
        : name === 'delete'
          ? api.delete?.(write.id, request)
          : api[name]?.(data, request);
    const reply = await this.port.firstValue<unknown>(source, signal, name);
    if (isFailure(reply)) throw typeof reply === 'string' ? { status: 200, error: reply } : reply;
    return reply;
  }

  /** The API itself has no such item, and the application does not read the answer otherwise. */
  #isMissing(thrown: unknown): boolean {
    const error = this.port.toListError(thrown, '');
    const isNotFound = error.type === 'not-found' && this.port.verdictOn(error) === 'refused';
    return isNotFound && !classified(this.port, this.api, error);
  }

  /** The item may have changed by nothing but an earlier attempt. */
  #mayBeOwnConflict(thrown: unknown): boolean {
    return this.#isInDoubt && fieldsOf(thrown)['status'] === 412;
  }

  /** The server's item: null if it has none, and undefined if it will not say. */
  async #fetchItem(): Promise<unknown> {
    const { fetch, firstValue, toListError, verdictOn } = this.port;
    try {
      return await firstValue(fetch(this.write.id), this.signal, 'fetchItem');
    } catch (error) {
      if (verdictOn(toListError(error, '')) === 'passing') throw error;
      return this.#isMissing(error) ? null : undefined;
    }
  }
}

/** `fetch` resolves whatever the status, and a sign-in page has the status 200. */
function isFailure(reply: unknown): boolean {
  if (typeof reply === 'string') return isHtml(reply);
  const { ok, headers } = fieldsOf(reply);
  if (typeof ok !== 'boolean' || typeof fieldsOf(headers)['get'] !== 'function') return false;
  return !ok || isFromAnotherPage(reply) || isHtml(reply);
}

/** Undefined unless the reply is an item that can be stored. */
function itemIn(reply: unknown, definition: Definition): Reply | undefined {
  try {
    const id = definition.idOf(reply);
    definition.versionOf?.(reply);
    return isRemoteId(id) ? { id, saved: structuredClone(reply) } : undefined;
  } catch {
    return undefined;
  }
}
