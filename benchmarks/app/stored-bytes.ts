import { resultOf } from './waiting';

/** The length as JSON of every record in the site's databases. */
export async function storedBytes(): Promise<number> {
  let bytes = 0;
  for (const { name = '' } of await indexedDB.databases()) {
    const database = await resultOf(indexedDB.open(name));
    for (const table of Array.from(database.objectStoreNames)) {
      const records = await resultOf(database.transaction(table).objectStore(table).getAll());
      bytes += JSON.stringify(records).length;
    }
    database.close();
  }
  return bytes;
}
