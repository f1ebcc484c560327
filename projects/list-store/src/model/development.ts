// What only developers need stands behind `ngDevMode` at the call, so that a production build drops its words too.

/** `ngDevMode && 'Some words.'` */
export type DevText = string | null;

/** A fault's cause, and in development its remedy. */
export function advised(problem: string, advice: DevText): string {
  return advice ? `${problem} ${advice}` : problem;
}

const given = new WeakMap<object, Set<string>>();

/** Once for each `owner`. What was thrown goes along, for its stack. */
export function warnOnce(owner: object, message: string, ...causes: unknown[]): void {
  const messages = given.get(owner) ?? new Set();
  if (!messages.has(message)) console.warn(message, ...causes);
  given.set(owner, messages.add(message));
}

/** For advice on a result of the wrong shape. */
export function shapeOf(given: unknown): string {
  if (Array.isArray(given)) return 'an array';
  return given && typeof given === 'object' ? `{ ${Object.keys(given).join(', ')} }` : typeof given;
}
