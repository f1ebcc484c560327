declare const ngDevMode: unknown;

const given = new WeakMap<object, Set<string>>();

/** Warns in development only, and once for each `owner`. */
export function warnOnce(owner: object, message: string): void {
  if (typeof ngDevMode !== 'undefined' && !ngDevMode) return;
  const messages = given.get(owner) ?? new Set();
  if (!messages.has(message)) console.warn(message);
  given.set(owner, messages.add(message));
}
