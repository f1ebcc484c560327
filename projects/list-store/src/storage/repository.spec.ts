import { Clock } from '../model/clock';
import { NO_CONTENTS } from '../model/list-contents';
import { commit, signOut } from './change-operations';
import { DexieTables } from './dexie-tables';
import { claimSweep, sweepItems } from './expiry';
import { readItems, readLocals, writeItems } from './item-operations';
import { deleteLists, readChunks, readList, writeList } from './list-operations';
import { MemoryTables } from './memory-tables';
import { Repository } from './repository';

const POSTS = { type: 'posts', cacheVersion: undefined };
const chunk = (key: number) => ({ key, ids: [key], versions: [], metas: [], seenAt: [1] });
const copy = (id: number, item: unknown = id) => ({ id, item, version: undefined, asOf: 1 });
const list = (key: string, params?) => ({ ...POSTS, key, query: { params } });
const local = (id: string, item?, type = 'posts'): any => {
  return { kind: 'local', type, id, item, createdAt: 1 };
};

// Memory stands in for IndexedDB, so the two must give the same answers.
for (const kind of ['IndexedDB', 'memory']) {
  describe(`a repository in ${kind}`, () => {
    let repository: Repository;
    let database;
    let tables;
    const read = async (operation): Promise<any> => (await repository.read(operation)).found;
    const write = (identity, chunks, revision = 1) => {
      const facts = { ...NO_CONTENTS, entries: undefined, revision };
      const columns = chunks.map((it) => (it.ids ? it : chunk(it)));
      return repository.write(writeList(identity, facts, columns));
    };
    const idsIn = async (key: string, chunks: number[]) =>
      (await read(readChunks(key, chunks))).map((it) => it?.ids[0]);
    const itemsOf = async (ids) => (await read(readItems(POSTS, ids))).map(({ item }) => item);

    beforeEach(() => {
      database = kind === 'memory' ? undefined : new DexieTables(crypto.randomUUID(), fail);
      tables = database ?? new MemoryTables();
      repository = new Repository(tables, new Clock(), () => undefined);
    });
    afterEach(() => {
      database?.close();
      if (database) indexedDB.deleteDatabase(database.name);
    });

    it('opens a list with its first chunk, and the changes of its type since', async () => {
      const removal = (type, id): any => ({ kind: 'remove', type, ids: [id] });
      await repository.write(commit([removal('posts', 1)]));
      await write(list('a'), [7, 8]);
      await repository.write(commit([removal('pages', 2), removal('posts', 3)]));
      const { record, firstChunk, missed } = await read(readList(list('a')));
      expect([record.chunks, firstChunk.ids, missed]).toEqual([[7, 8], [7], [removal('posts', 3)]]);
      expect(await read(readList(list('b')))).toBeUndefined();
    });

    it('replaces chunks, and refuses an earlier copy', async () => {
      await write(list('a'), [7, 8]);
      expect(await write(list('a'), [7, 9], 3)).toBeTrue();
      expect(await write(list('a'), [5], 2)).toBeFalse();
      expect(await idsIn('a', [5, 7, 8, 9])).toEqual([undefined, 7, undefined, 9]);
    });

    it('writes all of a list or nothing', async () => {
      await write(list('a'), [7]);
      await expectAsync(
        write(
          list('a', () => 0),
          [8],
          2,
        ),
      ).toBeRejected();
      expect(await idsIn('a', [7, 8])).toEqual([7, undefined]);
    });

    it('takes calls in the order they were made, also while the database is created', async () => {
      void write(list('a'), [7]);
      void repository.write(deleteLists((all) => all));
      void write(list('b'), [8]);
      expect(await Promise.all([idsIn('a', [7]), idsIn('b', [8])])).toEqual([[undefined], [8]]);
    });

    it("hears of a change that comes between a new tab's first two reads", async () => {
      await write(list('a'), [7]);
      const onNews = jasmine.createSpy();
      const newTab = new Repository(tables, new Clock(), onNews);
      const change = local('a', 'A');
      await Promise.all([
        newTab.read(readLocals('posts')),
        repository.write(commit([change])),
        newTab.read(readLocals('pages')),
      ]);
      expect(onNews).toHaveBeenCalledOnceWith([jasmine.objectContaining({ change })]);
    });

    it('keeps copies of items', async () => {
      const mutable = { title: 'before' };
      await repository.write(writeItems(POSTS, [copy(1, mutable)]));
      mutable.title = 'after';
      expect(await itemsOf([2, 1])).toEqual([{ title: 'before' }]);
    });

    it('grants a sweep only if the last is old enough', async () => {
      const claims = [60_000, 60_000, 0].map((it) => repository.write(claimSweep(it, 0)));
      expect(await Promise.all(claims)).toEqual([true, false, true]);
    });

    it('loses no item to a sweep while its list is being rewritten', async () => {
      await write(list('a'), [7]);
      await repository.write(writeItems(POSTS, [copy(7), copy(8)]));
      let reads = 0;
      await sweepItems({
        write: (operation) => repository.write(operation),
        async read(operation) {
          if (++reads === 3) await write(list('a'), [{ ...chunk(7), key: 9 }], 2);
          return repository.read(operation);
        },
      });
      expect(await itemsOf([7, 8])).toEqual([7]);
    });

    it('keeps local items when the cache is dropped, but not at sign-out', async () => {
      await write(list('a'), [7]);
      await repository.write(writeItems(POSTS, [copy(7)]));
      const locals = [local('a', 'A'), local('b', 'B'), local('c', 'C', 'posts2'), local('b')];
      await repository.write(commit([...locals, { kind: 'drop-cache' }]));
      expect([await read(readList(list('a'))), await itemsOf([7])]).toEqual([undefined, []]);
      expect((await read(readLocals('posts'))).map(({ item }) => item)).toEqual(['A']);
      await repository.write(signOut());
      expect(await read(readLocals('posts'))).toEqual([]);
    });
  });
}
