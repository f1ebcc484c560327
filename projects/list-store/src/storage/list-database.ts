import { Dexie } from 'dexie';
import { isEarlierFormat, migrate } from './migration';
import { NATIVE_VERSION } from './native-database';
import { FORMAT_VERSION } from './records';
import { type DiskFailure, lossBy, notOurs } from './storage-errors';

// With Dexie, this is a chunk of its own.

export { transactIn } from './dexie-transaction';

/** No one queries these tables live, or hooks into them. */
const UNUSED_MIDDLEWARE = ['Observability', 'HooksMiddleware'];

/** It opens on first use. */
export function createDatabase(name: string, onLost: (failure: DiskFailure) => void): Dexie {
  const factory = indexedDB;
  const refuse = () => {
    const failure = notOurs(name);
    onLost(failure);
    return failure;
  };
  let oldVersion = 0;
  // Left to itself, Dexie would put our tables in the place of those of a database that is not ours.
  const ourVersionOnly = {
    open: (database: string, version?: number) => {
      if (database !== name) return factory.open(database, version);
      if (version !== NATIVE_VERSION) throw refuse();
      const request = factory.open(database, version);
      request.addEventListener('upgradeneeded', (event) => {
        oldVersion = event.oldVersion;
        if (
          request.result.objectStoreNames.length === 0 ||
          isEarlierFormat(request.result, oldVersion)
        )
          return;
        event.stopImmediatePropagation();
        request.transaction?.abort();
        refuse();
      });
      return request;
    },
    deleteDatabase: (database: string) => factory.deleteDatabase(database),
    // Without this, Dexie keeps the names of databases in one of its own.
    databases: () => Promise.resolve([]),
  };
  const database = new Dexie(name, { indexedDB: ourVersionOnly, IDBKeyRange, cache: 'disabled' });
  database
    .version(FORMAT_VERSION)
    .stores({
      lists: 'key',
      chunks: '[list+key]',
      items: 'key',
      changes: 'key',
      meta: 'key',
      locals: 'key, type',
      outbox: 'key',
      promotions: 'key',
      accounts: 'key',
    })
    .upgrade((upgrade) => migrate(upgrade, oldVersion));
  for (const name of UNUSED_MIDDLEWARE) database.unuse({ stack: 'dbcore', name });
  database.use({
    stack: 'dbcore',
    create: (core) => ({
      // Dexie has one durability for a whole database, and only the user's own data is worth the wait.
      transaction: (tables, mode) =>
        core.transaction(tables, mode, {
          durability: tables.includes('locals') ? 'strict' : 'default',
        } as never),
    }),
  });
  database.on('versionchange', ({ newVersion }) => {
    database.close();
    onLost(lossBy(newVersion, name));
    return false; // Skips Dexie's own handler, which would open it again.
  });
  return database;
}
