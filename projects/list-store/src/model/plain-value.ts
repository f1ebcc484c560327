import { advised } from './development';

const MAX_DEPTH = 100;

/**
 * Text that is equal for equal values and for no others. Key order is irrelevant, and an
 * `undefined` property equals an absent one. `path` names the value in the error for a part that
 * has no such text.
 */
export function canonicalText(value: unknown, path: string, parents: unknown[] = []): string {
  const refuse = (what: string): never => {
    throw new TypeError(
      advised(
        `${path} is ${what}, which cannot be part of a name.`,
        ngDevMode && 'Use text, numbers, booleans, null, dates, arrays and plain objects.',
      ),
    );
  };
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'number') return Number.isNaN(value) ? refuse('NaN') : String(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'boolean' || value === null || value === undefined) return String(value);
  if (typeof value !== 'object') return refuse(`a ${typeof value}`);
  if (value instanceof Date) {
    return Number.isNaN(value.getTime()) ? refuse('an invalid date') : `@${value.toISOString()}`;
  }
  if (parents.includes(value)) return refuse('a cycle');
  if (parents.length >= MAX_DEPTH) return refuse(`nested more than ${MAX_DEPTH} deep`);

  const inner = (part: unknown, step: string) =>
    canonicalText(part, path + step, [...parents, value]);
  if (Array.isArray(value)) {
    return `[${Array.from(value, (part, index) => inner(part, `[${index}]`)).join()}]`;
  }
  // A class may keep state where no one can see it, so two different instances could get one name.
  if (!isPlainObject(value)) return refuse(`an instance of ${value.constructor.name}`);
  const keys = Object.keys(value).filter((key) => value[key] !== undefined);
  const parts = keys.sort().map((key) => `${JSON.stringify(key)}:${inner(value[key], `.${key}`)}`);
  return `{${parts.join()}}`;
}

/** Compares plain data by content, and anything else by reference. */
export function isSameValue(a: unknown, b: unknown, depth = 0): boolean {
  if (Object.is(a, b)) return true;
  if (depth >= MAX_DEPTH) return false;
  if (a instanceof Date && b instanceof Date) return a.getTime() === b.getTime();
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((part, i) => isSameValue(part, b[i], depth + 1));
  }
  if (!isPlainObject(a) || !isPlainObject(b)) return false;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => key in b && isSameValue(a[key], b[key], depth + 1))
  );
}

/**
 * A copy of what the user has written, fit to be stored and sent later. A clone alone would make
 * `{}` of a value that has `toJSON`, such as a library's date or decimal. Throws if it cannot be cloned.
 */
export function snapshotOf<T>(given: T): T {
  const copies = new Map<object, unknown>();
  const copyOf = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null || value instanceof Date) return value;
    if ('toJSON' in value && typeof value.toJSON === 'function') {
      return JSON.parse(JSON.stringify(value));
    }
    const isRecord = Object.prototype.toString.call(value) === '[object Object]';
    if (copies.has(value) || !(isRecord || isArray(value))) return copies.get(value) ?? value;
    const copy = (isArray(value) ? [...value] : { ...value }) as Record<string, unknown>;
    copies.set(value, copy);
    for (const key of Object.keys(copy)) copy[key] = copyOf(copy[key]);
    return copy;
  };
  return structuredClone(copyOf(given)) as T;
}

/** Lets the fields of a value from outside be read and checked one by one. */
export function fieldsOf(value: unknown): Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : {};
}

/** `Array.isArray`, without turning the elements into `any`. */
export function isArray(value: unknown): value is readonly unknown[] {
  return Array.isArray(value);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** Roughly the bytes that a value takes. A part that it has twice counts once. */
export function weightOf(value: unknown, seen = new Set<unknown>()): number {
  if (typeof value === 'string') return 8 + value.length;
  if (typeof value !== 'object' || value === null || seen.has(value)) return 8;
  seen.add(value);
  if (value instanceof Blob) return value.size;
  if (value instanceof ArrayBuffer || ArrayBuffer.isView(value)) return value.byteLength;
  const parts = value instanceof Map || value instanceof Set ? [...value] : Object.values(value);
  return parts.reduce((weight: number, part) => weight + weightOf(part, seen), 16);
}
