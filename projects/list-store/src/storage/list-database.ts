import { Dexie } from 'dexie';
import { isEarlierFormat, migrate } from './migration';
import { FORMAT_VERSION } from './records';
import { type DiskFailure, notOurs, wiped } from './storage-errors';

/** Dexie multiplies its version numbers by ten. */
const NATIVE_VERSION = FORMAT_VERSION * 10;

/** Throws if the browser has no IndexedDB or forbids its use. It opens on first use. */
export function createDatabase(name: string, onLost: (failure: DiskFailure) => void): Dexie {
  const factory = globalThis.indexedDB as IDBFactory | undefined;
  if (!factory) throw new Error('this browser has no IndexedDB.');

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
  database.on('versionchange', ({ newVersion }) => {
    database.close();
    onLost(newVersion === null ? wiped() : notOurs(name));
    return false; // Skips Dexie's own handler, which would open it again.
  });
  return database;
}
