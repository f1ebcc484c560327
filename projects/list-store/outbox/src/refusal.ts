import { ListError, type ListErrorType } from 'ngx-list-store';
import { type Definition, itemNameOf } from '../../src/items/collection-definition';
import type { RemoteId } from '../../src/model/remote-id';

/** An error about one item. `problem` goes on from its name. */
export function refusal(
  definition: Definition,
  id: RemoteId,
  problem: string,
  { type = 'generic', cause }: { readonly type?: ListErrorType; readonly cause?: unknown } = {},
): ListError {
  return new ListError(type, `${itemNameOf(definition, id)} ${problem}`, { cause });
}
