import { createOutbox } from 'ngx-list-store/outbox';
import { note, noteServer, type NoteServer, save, showNotes } from '../../specs/notes';
import { drained, goOffline, loaded } from '../../specs/outbox';
import { keysOf } from '../../specs/posts';
import { movableClock } from '../../specs/tabs';
import { deferred, stable, until } from '../../specs/waiting';

const MINE = note(-1, { rank: 15, clientId: -1 });

function writeNotes(server: NoteServer, overrides = {}, api = {}, tab?) {
  const page = showNotes(server, { clientIdOf: (it) => it.clientId, ...overrides }, {}, tab);
  const { create, update, delete: remove } = server;
  const outbox = page.tab.show(() =>
    createOutbox(page.notes, { create, update, delete: remove, ...api }),
  );
  return loaded({ ...page, outbox });
}

/** The server saves the create under `id`, and its reply never comes. */
async function createUnanswered(id: number, overrides = {}) {
  const server = noteServer(2);
  const create = jasmine.createSpy().and.returnValue(deferred().promise);
  const page = await writeNotes(server, overrides, { create });
  await page.outbox.create(MINE);
  await until(() => create.calls.any());
  return { ...page, create, echo: save(server, id, { ...MINE, id }) };
}

for (const [how, id, overrides] of [
  ['by clientIdOf', 7, {}],
  ['by an id that the server kept', -1, { clientIdOf: undefined }],
] as const) {
  describe(`an echo ${how}`, () => {
    it('is the same row, ends the write, and fails nothing else in its put', async () => {
      const { tab, server, notes, list, outbox, create, echo } = await createUnanswered(
        id,
        overrides,
      );
      const detail = tab.show(() => notes.item(-1));
      await outbox.update(-1, { rank: 16 });
      const frames = tab.record(() =>
        keysOf(list)
          .filter((key) => key !== 9)
          .join(),
      );
      await notes.put([save(server, 9), echo]);
      await drained(outbox);
      expect([...new Set(frames)]).toEqual(['1,-1,2']);
      expect([keysOf(list), list.total(), create.calls.count()]).toEqual([[1, -1, 2, 9], 4, 1]);
      expect(list.data().at(1)).toEqual(jasmine.objectContaining({ id, isLocal: false }));
      expect([detail.value()?.rank, detail.error(), server.writes[0]!.id]).toEqual([16, null, id]);
    });

    for (const hasItems of [true, false]) {
      it(`comes with a page of ${hasItems ? 'items' : 'ids'} too`, async () => {
        const fetchList = (...args) =>
          page.server[hasItems ? 'fetchWholePage' : 'fetchList'](args[0], args[1]);
        const page = await createUnanswered(id, overrides);
        const list = showNotes(
          page.server,
          { clientIdOf: (it) => it.clientId, ...overrides, fetchList },
          {},
          page.tab,
        ).list;
        page.tab.destroy(page.list);
        await list.fetchFirstPage();
        await drained(page.outbox);
        expect([keysOf(list), page.create.calls.count()]).toEqual([[1, -1, 2], 1]);
      });
    }

    it('ends a write that another tab is sending', async () => {
      const { tab, server, list, outbox, echo } = await createUnanswered(id, overrides);
      const other = await writeNotes(server, overrides, {}, tab.another());
      await other.notes.put([echo]);
      await drained(outbox);
      expect([keysOf(list), keysOf(other.list), server.writes]).toEqual([
        [1, -1, 2],
        [1, -1, 2],
        [],
      ]);
    });

    it('changes nothing after the reply', async () => {
      const server = noteServer(2);
      const create = async () => save(server, id, { ...MINE, id });
      const { notes, list, outbox } = await writeNotes(server, overrides, { create });
      await outbox.create(MINE);
      await drained(outbox);
      await notes.put(server.items);
      expect([keysOf(list), list.total(), list.listError()]).toEqual([[1, -1, 2], 3, null]);
    });
  });
}

describe('a create that was never sent', () => {
  it('is not ended by an item that only looks like its echo', async () => {
    goOffline();
    const { notes, list, outbox } = await writeNotes(noteServer(1));
    await outbox.create(MINE);
    await expectAsync(notes.put([MINE, note(8)])).toBeRejectedWithError(/waiting to be created/);
    await notes.put([note(7, { clientId: -1 })]);
    expect([keysOf(list), outbox.writes().length]).toEqual([[1, -1, 7, 8], 1]);
  });
});

describe("a draft's echo", () => {
  for (const id of [7, -1]) {
    it(`promotes it to ${id}, and promote still works`, async () => {
      const { notes, list } = await writeNotes(noteServer(2));
      await notes.putLocal(MINE);
      await notes.put([{ ...MINE, id }]);
      expect(list.data().at(1)).toEqual(jasmine.objectContaining({ id, isLocal: false }));
      await notes.promote(-1, { ...MINE, id });
      expect([keysOf(list), list.total()]).toEqual([[1, -1, 2], 3]);
    });
  }
});

describe('a list that lags behind its writes', () => {
  async function lagging(overrides = {}) {
    const [server, index] = [noteServer(3), noteServer(3)];
    const fetchList = index.fetchList;
    const page = await writeNotes(server, { fetchList, ...overrides });
    await page.outbox.create(MINE);
    await page.outbox.delete(3);
    await drained(page.outbox);
    return { ...page, fetchList };
  }

  for (const overrides of [
    {},
    { compare: undefined },
    { compare: undefined, belongsTo: undefined },
  ]) {
    it(`is outranked for ten seconds, without ${Object.keys(overrides).join(' or ') || 'anything'}`, async () => {
      const setClock = movableClock();
      const { list } = await lagging(overrides);
      const shown = keysOf(list);
      await list.fetchFirstPage();
      expect([keysOf(list), list.total(), shown.length]).toEqual([shown, 3, 3]);
      setClock(11_000);
      await list.fetchFirstPage();
      expect(keysOf(list)).toEqual([1, 2, 3]);
    });
  }

  it('is outranked in a new list after a reload', async () => {
    const { tab, server, fetchList } = await lagging();
    const all = showNotes(server, { fetchList }, {}, await tab.restart()).show(null);
    await stable();
    expect(keysOf(all)).toEqual([1, 4, 2]);
  });

  it('does not bring back a created item that has left since', async () => {
    const { server, notes, list } = await lagging();
    await notes.put([save(server, 4, { isOpen: false })]);
    await list.fetchFirstPage();
    expect(keysOf(list)).toEqual([1, 2]);
  });
});
