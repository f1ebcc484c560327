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

export function isRemoteId(value: unknown): value is RemoteId {
  return typeof value === 'string' || Number.isSafeInteger(value);
}

/** Says why a value is no id, and what to do about it. */
export function describeBadId(value: unknown): string {
  if (typeof value === 'number' && Number.isInteger(value)) {
    return `the id ${value} is too large to be exact as a number. Pass such ids as strings.`;
  }
  const shown = typeof value === 'object' && value !== null ? 'an object' : String(value);
  return `${shown} is not an id. Use a string or a whole number.`;
}

/** Throws on the first value that is no id. `caller` names the function that was given it. */
export function assertIds(ids: readonly unknown[], caller: string): void {
  for (const id of ids) {
    if (!isRemoteId(id)) throw new TypeError(`${caller}: ${describeBadId(id)}`);
  }
}
