import { invalidParam } from '../http-error';

/** Reads and validates query parameters by WordPress's rules. */
export class QueryParams {
  constructor(private readonly params: URLSearchParams) {}

  /** As in PHP, the last of several values wins. */
  text(name: string): string | undefined {
    return this.params.getAll(name).at(-1);
  }

  /** Accepts both `name=a,b` and `name[]=a&name[]=b`. */
  list(name: string): string[] {
    const items = this.text(name)?.split(/[\s,]+/) ?? this.params.getAll(`${name}[]`);
    return items.filter((item) => item !== '');
  }

  integer(name: string, min: number, max = Infinity): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const value = toInteger(name, text);
    if (value >= min && value <= max) return value;
    const range =
      max === Infinity
        ? `greater than or equal to ${String(min)}`
        : `between ${String(min)} (inclusive) and ${String(max)} (inclusive)`;
    throw invalidParam(name, `${name} must be ${range}`);
  }

  choice<T extends string>(name: string, allowed: readonly T[]): T | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : toChoice(name, text, allowed);
  }

  flag(name: string): boolean {
    const value = this.choice(name, ['true', 'false', '1', '0']);
    return value === 'true' || value === '1';
  }
}

export function toInteger(name: string, text: string): number {
  if (!/^-?\d+$/.test(text)) throw invalidParam(name, `${name} is not of type integer.`);
  return Number(text);
}

export function toChoice<T extends string>(name: string, value: unknown, allowed: readonly T[]): T {
  const found = allowed.find((choice) => choice === value);
  if (found === undefined) throw invalidParam(name, `${name} is not one of ${allowed.join(', ')}.`);
  return found;
}
