import { Dexie, type Table } from 'dexie';
import { ListError } from '../model/list-error';
import { FORMAT_VERSION } from './records';

/** Records are `unknown` until they have been checked. */
export interface ListDatabase extends Dexie {
  readonly lists: Table<unknown, string>;
  readonly chunks: Table<unknown, [list: string, key: number]>;
  readonly items: Table<unknown, string>;
  readonly locals: Table<unknown, string>;
  readonly meta: Table<unknown, string>;
}

/** Dexie multiplies its version numbers by ten. */
const NATIVE_VERSION = FORMAT_VERSION * 10;

export class NewerFormatError extends ListError {
  constructor(databaseName: string) {
    super(
      'storage',
      `The database "${databaseName}" belongs to a newer release, or to another program, and is ` +
        'left untouched. Reload the page, or choose another databaseName.',
    );
  }
}

/** Throws if the browser has no IndexedDB or forbids its use. */
export function createDatabase(name: string, onNewerFormat: () => void): ListDatabase {
  const factory = globalThis.indexedDB as IDBFactory | undefined;
  if (!factory) throw new Error('this browser has no IndexedDB.');

  // Asked for any other version, Dexie would add our tables to a database that is not ours.
  const ourVersionOnly = {
    open: (database: string, version?: number) => {
      if (database !== name || version === NATIVE_VERSION) return factory.open(database, version);
      onNewerFormat();
      throw new NewerFormatError(name);
    },
    deleteDatabase: (database: string) => factory.deleteDatabase(database),
    databases: () => factory.databases(),
  };
  const database = new Dexie(name, { indexedDB: ourVersionOnly, IDBKeyRange, cache: 'disabled' });
  // Tabs tell each other what changed, so Dexie need not track every key for `liveQuery`.
  database.unuse({ stack: 'dbcore', name: 'Observability' });
  database.version(FORMAT_VERSION).stores({
    lists: 'key',
    chunks: '[list+key]',
    items: 'key',
    locals: 'key, type',
    meta: 'key',
  });
  return database as ListDatabase;
}
