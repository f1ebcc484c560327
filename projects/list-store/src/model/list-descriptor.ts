import { advised } from './development';
import { type ListConfig, resolveConfig } from './list-config';
import { canonicalText } from './plain-value';

export interface ListDescriptor {
  /** Names one list: one filter, search and order. */
  readonly uniqueIdentifier: string;
  /** Names the family of lists that share items and events, such as one site's posts. */
  readonly typeIdentifier: string;
  readonly config?: Partial<ListConfig>;
}

const MAX_NAME_LENGTH = 100_000;

/** Derives both identifiers, without hashing. Key order is irrelevant and `undefined` equals absent. */
export function listDescriptor<Params>(
  typeIdentifier: string,
  params: Params,
  config?: Partial<ListConfig>,
): ListDescriptor & { readonly params: Params } {
  assertName('typeIdentifier', typeIdentifier);
  resolveConfig(config);
  const uniqueIdentifier = `${JSON.stringify(typeIdentifier)} ${canonicalText(params, 'params')}`;
  assertName('The text of params', uniqueIdentifier);
  return { uniqueIdentifier, typeIdentifier, params, ...(config && { config }) };
}

/** Holds both identifiers, because a hand-made `uniqueIdentifier` may recur in another type. */
export function listKeyOf({ typeIdentifier, uniqueIdentifier }: ListDescriptor): string {
  assertName('typeIdentifier', typeIdentifier);
  assertName('uniqueIdentifier', uniqueIdentifier);
  return JSON.stringify(typeIdentifier) + uniqueIdentifier;
}

/** How errors refer to a list. */
export function listNameOf({ uniqueIdentifier }: ListDescriptor): string {
  const isLong = uniqueIdentifier.length > 200;
  return `List ${isLong ? `${uniqueIdentifier.slice(0, 200)}…` : uniqueIdentifier}`;
}

export function assertName(field: string, value: unknown): void {
  if (typeof value !== 'string' || value === '') {
    throw new TypeError(
      advised(
        `${field} is ${JSON.stringify(value)}.`,
        ngDevMode && 'Use a string that is not empty.',
      ),
    );
  }
  if (value.length > MAX_NAME_LENGTH) {
    throw new RangeError(
      advised(
        `${field} has ${value.length} characters.`,
        ngDevMode && `Shorten it to at most ${MAX_NAME_LENGTH}.`,
      ),
    );
  }
}
