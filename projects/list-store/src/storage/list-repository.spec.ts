import { NO_CONTENTS } from '../model/list-contents';
import { DexieRepository } from './dexie-repository';
import { sweepItems } from './expiry';
import { createDatabase } from './list-database';
import type { ListRepository } from './list-repository';
import { MemoryRepository } from './memory-repository';

const chunk = (key: number) => ({ key, ids: [key], versions: [], metas: [], seenAt: [1] });
const item = (key: string, item: unknown = key): any => ({ key, item, asOf: 1 });
const local = (key: string, type = 'posts') => ({ key, type, id: key, item: key, createdAt: 1 });

function list(key: string, chunks: number[], revision = 1, type = 'posts'): any {
  const facts = { ...NO_CONTENTS, entries: undefined, revision };
  return { key, type, facts, chunks, isStale: false, usedAt: 1 };
}

for (const kind of ['Dexie', 'memory']) {
  describe(`the ${kind} repository`, () => {
    let repository: ListRepository;
    let database;
    const write = (record) => repository.writeList(record, record.chunks.map(chunk));
    const idsIn = async (key: string, chunks: number[]) =>
      (await repository.readChunks(key, chunks)).map((it) => it?.ids[0]);

    beforeEach(() => {
      database = kind === 'Dexie' ? createDatabase(crypto.randomUUID(), fail) : undefined;
      repository = database ? new DexieRepository(database) : new MemoryRepository();
    });
    afterEach(() => {
      database?.close();
      if (database) indexedDB.deleteDatabase(database.name);
    });

    it('opens a list with its first chunk', async () => {
      await write(list('a', [7, 8]));
      const { record, firstChunk } = (await repository.readList('a'))!;
      expect([record, firstChunk!.ids]).toEqual([list('a', [7, 8]), [7]]);
      expect(await repository.readList('b')).toBeUndefined();
    });

    it('replaces chunks, and refuses a copy that is not later', async () => {
      await write(list('a', [7, 8]));
      expect(await write(list('a', [7, 9], 2))).toBeTrue();
      expect(await write(list('a', [5], 2))).toBeFalse();
      expect(await idsIn('a', [5, 7, 8, 9])).toEqual([undefined, 7, undefined, 9]);
    });

    it('writes all of a list or nothing', async () => {
      await write(list('a', [7]));
      const broken = { ...list('a', [8], 2), query: { params: () => 0 } };
      await expectAsync(write(broken)).toBeRejected();
      expect(await idsIn('a', [7, 8])).toEqual([7, undefined]);
    });

    it('takes calls in the order they were made', async () => {
      void write(list('a', [7]));
      void repository.deleteLists(['a']);
      void write(list('b', [8]));
      expect((await repository.readLists()).map(({ key }) => key)).toEqual(['b']);
      expect(await idsIn('a', [7])).toEqual([undefined]);
    });

    it('reads what was written while the database was being created', async () => {
      void write(list('a', [7]));
      expect((await repository.readList('a'))?.record).toEqual(list('a', [7]));
    });

    it('touches a list, and marks those of one type stale', async () => {
      for (const record of [list('a', []), list('b', []), list('c', [], 1, 'pages')])
        await write(record);
      await repository.touchList('b', 5);
      await repository.markStale('posts', ['b']);
      const marks = (await repository.readLists()).map(({ isStale, usedAt }) => [isStale, usedAt]);
      expect(marks).toEqual([
        [true, 1],
        [false, 5],
        [false, 1],
      ]);
    });

    it('keeps copies of items, and walks their keys in order', async () => {
      const mutable = { title: 'before' };
      await repository.writeItems([item('c'), item('a', mutable), item('b'), item('d')]);
      mutable.title = 'after';
      await repository.deleteItems(['b']);
      expect(await repository.readItems(['b', 'a'])).toEqual([
        undefined,
        item('a', { title: 'before' }),
      ]);
      expect(await repository.readItemKeys('a', 1)).toEqual(['c']);
    });

    it('grants a sweep only if the last is old enough', async () => {
      const claims = [
        repository.claimSweep(5, 10),
        repository.claimSweep(5, 11),
        repository.claimSweep(10, 12),
      ];
      expect(await Promise.all(claims)).toEqual([true, false, true]);
    });

    it('loses no item to a sweep while its list is being rewritten', async () => {
      await write(list('a', [7]));
      await repository.writeItems([item('"posts"7'), item('"posts"8')]);
      const readChunks = repository.readChunks.bind(repository);
      spyOn(repository, 'readChunks').and.callFake(async (...args) => {
        await repository.writeList(list('a', [9], 2), [{ ...chunk(7), key: 9 }]);
        return readChunks(...args);
      });
      await sweepItems(repository);
      expect(await repository.readItemKeys('', 9)).toEqual(['"posts"7']);
    });

    it('keeps local items through dropCache, but not through clear', async () => {
      await write(list('a', [7]));
      await repository.writeItems([item('a')]);
      for (const record of [local('a'), local('b'), local('c', 'pages')])
        await repository.writeLocal(record);
      await repository.deleteLocal('b');
      await repository.dropCache();
      expect([await repository.readLists(), await repository.readItemKeys('', 9)]).toEqual([
        [],
        [],
      ]);
      expect(await repository.readLocals('posts')).toEqual([local('a')]);
      await repository.clear();
      expect(await repository.readLocals('posts')).toEqual([]);
    });
  });
}
