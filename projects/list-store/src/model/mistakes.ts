import { fieldsOf } from './plain-value';

// In development only.

const reported = new Set<string>();

/** Shows the console what the application's code has thrown, once, though the call is repeated for every page or row. */
export function reportMistake(subject: string, thrown: unknown): void {
  const { message = thrown, stack = '' } = fieldsOf(thrown);
  const [place] = /.*:\d+:\d+/.exec(String(stack)) ?? [];
  const key = `${String(message)} ${place ?? ''}`;
  if (!reported.has(key)) console.error(`ngx-list-store: ${subject}`, thrown);
  reported.add(key);
}

/** A new store reports them anew, as each test has one. */
export function forgetMistakes(): void {
  reported.clear();
}
