import { FakeListServer } from 'ngx-list-store/testing';
import { StoredWrites } from '../../outbox/src/stored-writes';
import type { Edit } from '../../outbox/src/write-tables';
import { SendLock } from '../../outbox/src/send-lock';
import type { DiskKind } from './disks';
import { firstFaultOf, useMockedClock } from './first-fault';
import { anyOutboxHistory } from './outbox-history';
import { OutboxSimulation } from './outbox-simulation';
import { interceptDisks } from './writing-page';

/** Set by `npm run test:histories`. */
declare const HISTORIES: number | undefined;

const BATCH = 50;
const batches = typeof HISTORIES === 'number' ? HISTORIES / 20 / BATCH : 1;

/** These come up in one history of a hundred, or fewer. */
// prettier-ignore
const RARE = {
  'a write times out while the disk hangs': [['stallDisk', 2], ['update', 0, 0, false], ['wait', 40_000]],
  'a claim is stored after it has run out':
    [['update', 0, 0, false], ['create', 0], ['stallDisk', 2], ['answer', 0], ['wait', 40_000]],
  'the computer sleeps during a request':
    [['update', 0, 0, false], ['kill', 0, 3, false], ['update', 0, 0, false], ['wait', 40_000]],
  'the lock is taken from a tab that is alive': [['update', 0, 0, false], ['abort', 6, true], ['wait', 40_000]],
  'an earlier write has taken the item out of a list that had it':
    [['update', 0, 0, true], ['update', 0, 0, true], ['answer', 0], ['create', 0], ['fail', 0, 422], ['update', 0, 1, true]],
  'a write overwrites its own result': [['update', 0, 0, true], ['loseReply', 0], ['retry', 0, 0, true]],
};

function firstFault(kind: DiskKind, options) {
  return firstFaultOf(anyOutboxHistory, (it) => new OutboxSimulation(it, kind).run(), options);
}

/** Alters what the outbox stores. */
function tamper(alter: (edit: Edit) => Edit) {
  const { edit } = StoredWrites.prototype;
  spyOn(StoredWrites.prototype, 'edit').and.callFake(function (this: StoredWrites, build) {
    return edit.call(this, async () => {
      const built = await build();
      return built && alter(built);
    });
  });
}

describe('random histories of an outbox in several tabs', () => {
  useMockedClock();
  interceptDisks();

  for (let seed = 1; seed <= batches; seed++) {
    it(`keep every promise, from seed ${seed}`, async () => {
      expect(await firstFault('memory', { seed, numRuns: BATCH })).toBeUndefined();
    }, 600_000);

    it(`keep every promise on IndexedDB, from seed ${-seed}`, async () => {
      const options = { seed: -seed, numRuns: BATCH / 5, endOnFailure: true };
      expect(await firstFault('indexeddb', options)).toBeUndefined();
    }, 600_000);
  }

  for (const [name, steps] of Object.entries(RARE)) {
    it(`keep every promise when ${name}`, async () => {
      const history: any = { tabs: 2, hasLocks: true, steps };
      await expectAsync(new OutboxSimulation(history, 'memory').run()).toBeResolved();
    });
  }

  describe('find the fault when', () => {
    const fault = () => firstFault('memory', { seed: 1, numRuns: 1000, endOnFailure: true });

    it('the server ignores the key', async () => {
      const server: any = FakeListServer.prototype;
      const { receiveWrite } = server;
      spyOn(server, 'receiveWrite').and.callFake(function (this: any, ...args) {
        this.replies.clear();
        return receiveWrite.apply(this, args);
      });
      expect(await fault()).toMatch(/^Error: Applied once/);
    }, 600_000);

    it('a write is dropped after a failure', async () => {
      tamper((edit) => (edit.writes?.[0]?.hold ? { removed: edit.writes } : edit));
      expect(await fault()).toMatch(/^Error: No write lost/);
    }, 600_000);

    it('a new page does not read the writes in their order', async () => {
      let order = 0;
      tamper((edit) => ({
        ...edit,
        writes: edit.writes?.map((it) => ({ order: --order, ...it })),
      }));
      expect(await fault()).toMatch(
        /^Error: (In order|One at a time|Tabs list the same|Writes go to)/,
      );
    }, 600_000);

    it('every tab believes that it has the lock', async () => {
      spyOn(SendLock.prototype, 'take').and.resolveTo('held');
      expect(await fault()).toMatch(/^Error: (One at a time|A bounded)/);
    }, 600_000);

    it("a write's result is not stored", async () => {
      tamper((edit) => ({ ...edit, changes: edit.fate ? edit.changes : [] }));
      expect(await fault()).toMatch(/^Error: Screen and server agree/);
    }, 600_000);
  });
});
