import { advised } from '../model/development';
import { ListError } from '../model/list-error';
import { fieldsOf } from '../model/plain-value';

/** The database as a whole cannot be used, for now or for good. */
export class DiskFailure extends ListError {
  constructor(
    /** 'full' still takes the user's data, and 'passing' is worth another try. */
    readonly is: 'passing' | 'full' | 'final' | 'wiped' | 'not-ours',
    message: string,
    cause?: unknown,
  ) {
    super('storage', message, { cause });
  }
}

export function diskFailure(is: DiskFailure['is'], cause: unknown): DiskFailure {
  return new DiskFailure(is, describe(is === 'full' ? 'is full' : 'cannot be used', cause), cause);
}

export function notOurs(databaseName: string): DiskFailure {
  return new DiskFailure(
    'not-ours',
    `The database "${databaseName}" belongs to a newer release, or to another program, and is ` +
      'left untouched. Reload the page, or choose another databaseName.',
  );
}

export function wiped(): DiskFailure {
  const loss = 'it was deleted, with any drafts and waiting writes';
  return diskFailure('wiped', new Error(`${loss}. Copy what still shows, and reload the page.`));
}

/** Another program is about to change the database's version, or with `null` to delete it. */
export function lossBy(newVersion: number | null, databaseName: string): DiskFailure {
  return newVersion === null ? wiped() : notOurs(databaseName);
}

export function damaged(what: string, type: string, key: unknown): ListError {
  const problem = `The stored ${what} ${JSON.stringify(key)} of "${type}" is damaged`;
  return new ListError(
    'storage',
    advised(`${problem}, and cannot be read.`, ngDevMode && 'It has to be made again.'),
  );
}

export function storageError(what: string, cause: unknown): ListError {
  return new ListError('storage', describe(what, cause), { cause });
}

export function clearedError(): ListError {
  return new ListError('storage', 'The store was cleared or closed, or its account changed.');
}

export function cannotClone(subject: string, cause: unknown): ListError {
  const advice = ngDevMode && 'Keep only plain data in items: no functions, signals or DOM nodes.';
  return new ListError('storage', advised(`${subject} cannot be stored.`, advice), { cause });
}

export function isCloneError(error: unknown): boolean {
  return hasName(error, 'DataCloneError');
}

/** A large record is kept in a file of its own, which can be lost. */
export function isUnreadable(error: unknown): boolean {
  const isOlderChromium = /large IndexedDB value/.test(String(fieldsOf(error)['message']));
  return isOlderChromium || hasName(error, 'NotReadableError');
}

/** Dexie wraps the browser's error in one of its own. */
export function hasName(error: unknown, wanted: string): boolean {
  const { name, inner } = fieldsOf(error);
  return name === wanted || (inner !== undefined && hasName(inner, wanted));
}

function describe(what: string, cause: unknown): string {
  const { name, message } = fieldsOf(cause);
  return `IndexedDB ${what}: ${String(message || name)}`;
}
