import { fieldsOf } from './plain-value';

// In development only.

const reported = new Set<string>();

/** Shows the console what the application's code has thrown, once, though the call is repeated for every page or row. */
export function reportMistake(subject: string, thrown: unknown): void {
  const { message = thrown, stack = '' } = fieldsOf(thrown);
  const [place] = /.*:\d+:\d+/.exec(String(stack)) ?? [];
  // The store's own messages begin with the name of a list or an item, of which only the type counts.
  const words = String(message).replace(/^(?:List|Item.*? of) ("[^"]*").*?: /, '$1 ');
  const key = `${words} ${place ?? ''}`;
  if (!reported.has(key)) console.error(`ngx-list-store: ${subject}`, thrown);
  reported.add(key);
}

/** A new store reports them anew, as each test has one. */
export function forgetMistakes(): void {
  reported.clear();
}
