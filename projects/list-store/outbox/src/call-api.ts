import type { OutboxPort } from '../../src/collection/outbox-port';
import { type Definition, itemNameOf } from '../../src/items/collection-definition';
import { warnOnce } from '../../src/model/development';
import { fieldsOf } from '../../src/model/plain-value';
import { idKey, isRemoteId, type RemoteId } from '../../src/model/remote-id';
import type { AnyApi } from './outbox-api';
import { refusal } from './refusal';
import type { Write } from './write';

export interface Reply {
  /** The server's id for the item. */
  readonly id: RemoteId;
  readonly saved: unknown;
}

/** Makes one attempt. Rejects with a `ListError`, or with the signal's reason. */
export async function callApi(
  { items, request, firstValue }: OutboxPort,
  api: AnyApi,
  write: Write,
  signal: AbortSignal,
): Promise<Reply> {
  const { definition, config, runtime } = items.context;
  const { kind, id, key } = write;
  const subject = itemNameOf(definition, id);
  const send = async (signal: AbortSignal) => {
    if (!api[kind]) throw new Error(`the outbox cannot ${kind}. Give createOutbox that function.`);
    // Copies, so that the application cannot alter what the next attempt sends.
    const [data = {}, base] = structuredClone([
      write.data,
      write.overwrites ?? write.base?.item,
    ] as const);
    const details = { signal, key, base };
    const reply =
      kind === 'create'
        ? api.create?.(data, details)
        : kind === 'update'
          ? api.update?.(id, data, details)
          : api.delete?.(id, details);
    return firstValue<unknown>(reply, signal, kind);
  };
  const options = { subject, config: { ...config, retries: 0 }, runtime, signal, gate: undefined };
  const reply = await request(send, options).catch((error: unknown) => {
    if (kind !== 'delete' || fieldsOf(error)['type'] !== 'not-found') throw error;
  });
  if (kind === 'delete') return { id, saved: undefined };

  const found = itemIn(reply, definition);
  if (kind === 'create') {
    if (found) return found;
    const problem = 'may have been created, but create gave no item. Return the saved item.';
    throw refusal(definition, id, problem, { type: 'parse', cause: reply });
  }
  if (found && idKey(found.id) === idKey(id)) return found;
  // The server has the change, so it must not be sent again.
  if (reply !== undefined && reply !== null) {
    warnOnce(
      api,
      `"${items.type}": update gave something else. Return the saved item, or nothing.`,
    );
  }
  return { id, saved: undefined };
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
