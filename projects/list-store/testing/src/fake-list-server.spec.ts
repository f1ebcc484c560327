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
