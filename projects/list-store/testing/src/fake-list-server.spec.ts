import { FakeListServer } from './fake-list-server';

const serverOf = (paging?) =>
  new FakeListServer(
    [1, 2, 3, 4, 5].map((id) => ({ id })),
    { idOf: ({ id }) => id, paging },
  );
const idsOf = ({ entries }) => entries.map(({ id }) => id);

describe('FakeListServer', () => {
  it('pages by offset or by number, and logs each request', async () => {
    const server = serverOf();
    expect(idsOf(await server.fetchList(undefined, { offset: 1, limit: 2 }))).toEqual([2, 3]);
    expect(idsOf(await serverOf('page').fetchList(undefined, { page: 2, limit: 2 }))).toEqual([
      3, 4,
    ]);
    const logged = { kind: 'list', offset: 1, limit: 2, ids: [2, 3], state: 'answered' } as const;
    expect(server.requests).toEqual([jasmine.objectContaining(logged)]);
  });

  it('has cursors that outlast a deletion', async () => {
    const server = serverOf('cursor');
    const { nextCursor } = await server.fetchList(undefined, { limit: 2 });
    server.items.splice(1, 1);
    const page = await server.fetchList(undefined, { cursor: nextCursor! });
    expect([idsOf(page), page.nextCursor]).toEqual([[3, 4, 5], null]);
  });

  it('finds an id, and has cursors that lead back from it, and only back', async () => {
    expect(await serverOf().positionOf(undefined, 4)).toBe(3);
    const server = serverOf('cursor');
    const page = (await server.fetchAround(undefined, 4, { limit: 2 }))!;
    const cursor = page.previousCursor!;
    const before = await server.fetchList(undefined, { cursor, isBackwards: true });
    expect([idsOf(page), idsOf(before), before.previousCursor]).toEqual([[3, 4], [1, 2], null]);
    expect(() => server.fetchList(undefined, { cursor })).toThrowError(/the other way/);
    expect(await server.fetchAround(undefined, 9)).toBeUndefined();
  });

  it('holds a reply as it was when it was asked for', async () => {
    const server = serverOf();
    server.hold('items');
    const reply = server.fetchItems([2, 9]);
    server.items = [];
    expect((await server.fetchList(undefined, {})).total).toBe(0);
    (await server.whenHeld()).release();
    expect(await reply).toEqual([{ id: 2 }]);
  });

  it('fails until it is released', async () => {
    const server = serverOf();
    server.fail(new Error('down'));
    await expectAsync(server.fetchItem(1)).toBeRejectedWithError('down');
    server.release();
    expect(await server.fetchItem(1)).toEqual({ id: 1 });
    await expectAsync(server.fetchItem(9)).toBeRejectedWith(
      jasmine.objectContaining({ status: 404 }),
    );
  });
});

describe("FakeListServer's writes", () => {
  const notes = () => new FakeListServer([{ id: 1, text: 'a' }], { idOf: ({ id }) => id });

  it('apply a key once, and give its first reply again', async () => {
    const server = notes();
    const created = await server.create({ id: -1, text: 'b' }, { key: 'k' });
    await server.update(2, { text: 'c' });
    expect(await server.create({ id: -1, text: 'b' }, { key: 'k' })).toEqual(created);
    expect(server.items.map(({ text }) => text)).toEqual(['c', 'a']);
    expect(server.writes.map(({ isApplied }) => isApplied)).toEqual([true, true, false]);
  });

  it('give no id twice, and a 404 for one that is gone', async () => {
    const server = notes();
    await server.delete(1);
    expect((await server.create({ id: -1, text: 'b' })).id).toBe(2);
    await expectAsync(server.delete(1)).toBeRejectedWith(jasmine.objectContaining({ status: 404 }));
  });

  it('have no effect while they are held or if they fail, but do if the reply is lost', async () => {
    const server = notes();
    server.hold('write');
    const failing = expectAsync(server.update(1, { text: 'b' })).toBeRejected();
    (await server.whenWriteHeld()).fail();
    const lost = expectAsync(server.delete(1)).toBeRejectedWithError('Failed to fetch');
    expect(server.items).toEqual([{ id: 1, text: 'a' }]);
    server.loseReplies();
    await Promise.all([failing, lost]);
    expect(server.items).toEqual([]);
  });

  it('store what onCreate and onUpdate give, and nothing if onUpdate throws', async () => {
    const server = new FakeListServer<{ code: string; version: number }>([], {
      idOf: ({ code }) => code,
      onCreate: () => ({ code: 'a', version: 1 }),
      onUpdate: (changed, { current, base }) => {
        if (base?.version !== current.version) throw new Response(null, { status: 412 });
        return { ...changed, version: current.version + 1 };
      },
    });
    const base = await server.create({ code: 'new', version: 0 });
    await server.update('a', {}, { base });
    await expectAsync(server.update('a', {}, { base })).toBeRejectedWith(
      jasmine.objectContaining({ status: 412 }),
    );
    expect(server.items).toEqual([{ code: 'a', version: 2 }]);
  });

  it('ask for onCreate if an id is not in the field of that name', async () => {
    const server = new FakeListServer([{ code: 'a' }], { idOf: ({ code }) => code });
    await expectAsync(server.create({ code: 'new' })).toBeRejectedWithError(/onCreate/);
  });
});
