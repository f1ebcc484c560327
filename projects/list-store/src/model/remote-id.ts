import { advised } from './development';

/** 42 and '42' name the same item. Ids come back in the type the source gave them. */
export type RemoteId = string | number;

/** The one spelling of an id under which it is looked up. */
export type IdKey = string | number;

const WHOLE_NUMBER = /^(0|-?[1-9]\d{0,15})$/;

export function idKey(id: RemoteId): IdKey {
  if (typeof id === 'number' || !WHOLE_NUMBER.test(id)) return id;
  const number = Number(id);
  return Number.isSafeInteger(number) ? number : id;
}

export function isSameId(a: RemoteId, b: RemoteId): boolean {
  return idKey(a) === idKey(b);
}

/** Of two with one id, the later counts. */
export function byId<T extends { readonly id: RemoteId }>(all: readonly T[]): Map<IdKey, T> {
  return new Map(all.map((it) => [idKey(it.id), it]));
}

export function isRemoteId(value: unknown): value is RemoteId {
  return typeof value === 'string' || Number.isSafeInteger(value);
}

/** Says why a value is no id, and what to do about it. */
export function describeBadId(value: unknown): string {
  if (typeof value === 'number' && Number.isInteger(value)) {
    return advised(
      `the id ${value} is too large to be exact as a number.`,
      ngDevMode && 'Pass such ids as strings.',
    );
  }
  const shown = typeof value === 'object' && value !== null ? 'an object' : String(value);
  return advised(`${shown} is not an id.`, ngDevMode && 'Use a string or a whole number.');
}

/** Throws if the value is no id. `caller` names the function that was given it. */
export function checkedId(value: unknown, caller: string): RemoteId {
  if (isRemoteId(value)) return value;
  throw new TypeError(`${caller}: ${describeBadId(value)}`);
}

export function checkedIds(values: unknown, caller: string): RemoteId[] {
  if (Array.isArray(values)) return values.map((value) => checkedId(value, caller));
  throw new TypeError(
    advised(`${caller} was given no array.`, ngDevMode && 'Pass [id], even for a single id.'),
  );
}
