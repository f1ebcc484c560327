// The database as any other program sees it, with no Dexie in between.

export function result<T>(request: IDBRequest<T>) {
  return new Promise<T>((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

export async function withTable<T>(
  databaseName: string,
  table: string,
  use: (store: IDBObjectStore) => IDBRequest<T>,
) {
  const database = await result(indexedDB.open(databaseName));
  try {
    return await result(use(database.transaction(table, 'readwrite').objectStore(table)));
  } finally {
    database.close();
  }
}

export function recordsOf(databaseName: string, table: string): Promise<any[]> {
  return withTable(databaseName, table, (store) => store.getAll());
}

export async function rewrite(databaseName: string, table: string, change: (record) => unknown) {
  for (const record of await recordsOf(databaseName, table)) {
    await withTable(databaseName, table, (store) => store.put(change(record)));
  }
}

/** Aborts the transaction of each write for which `aborts` says so. */
export function abortWrites(
  aborts: (table: string, record, transaction: IDBTransaction) => unknown,
) {
  const { put } = IDBObjectStore.prototype;
  spyOn(IDBObjectStore.prototype, 'put').and.callFake(function (this: IDBObjectStore, record) {
    const request = put.call(this, record);
    if (aborts(this.name, record, this.transaction)) this.transaction.abort();
    return request;
  });
}
