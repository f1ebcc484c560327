import { StoredWrites } from '../../outbox/src/stored-writes';
import { AccountHomes } from '../../src/storage/account-homes';
import { SignInRegister } from '../../src/storage/sign-in-register';
import { anyAccountHistory } from './account-history';
import { AccountSimulation } from './account-simulation';
import type { DiskKind } from './disks';
import { firstFaultOf, useMockedClock } from './first-fault';
import { interceptDisks } from './writing-page';

/** Set by `npm run test:histories`. */
declare const HISTORIES: number | undefined;

const BATCH = 50;
const batches = typeof HISTORIES === 'number' ? HISTORIES / 20 / BATCH : 1;

function firstFault(kind: DiskKind, options) {
  return firstFaultOf(anyAccountHistory, (it) => new AccountSimulation(it, kind).run(), options);
}

describe('random histories of accounts in several tabs', () => {
  useMockedClock();
  interceptDisks();

  for (let seed = 1; seed <= batches; seed++) {
    it(`keep every promise, from seed ${seed}`, async () => {
      expect(await firstFault('memory', { seed, numRuns: BATCH })).toBeUndefined();
    }, 600_000);

    it(`keep every promise on IndexedDB, from seed ${-seed}`, async () => {
      const options = { seed: -seed, numRuns: BATCH / 10, endOnFailure: true };
      expect(await firstFault('indexeddb', options)).toBeUndefined();
    }, 600_000);
  }

  describe('find the fault when', () => {
    const fault = () => firstFault('memory', { seed: 1, numRuns: 300, endOnFailure: true });

    it('a tab does not look at who has signed in last', async () => {
      const own = new WeakMap<object, string>();
      spyOn(SignInRegister.prototype, 'write').and.callFake(function (this: object, account) {
        own.set(this, account);
      });
      spyOn(SignInRegister.prototype, 'read').and.callFake(function (this: object) {
        return own.get(this) ?? '';
      });
      // Reads would give it away first.
      spyOn(AccountSimulation.prototype as any, 'checkScreens');
      expect(await fault()).toMatch(/^Error: No write arrives under another account/);
    }, 600_000);

    it('all accounts have one database', async () => {
      const { of } = AccountHomes.prototype;
      spyOn(AccountHomes.prototype, 'of').and.callFake(function (this: AccountHomes) {
        return of.call(this, 'shared');
      });
      expect(await fault()).toMatch(/^Error: No screen shows another's data/);
    }, 600_000);

    it('the end of a session is taken for a success', async () => {
      const { edit } = StoredWrites.prototype;
      spyOn(StoredWrites.prototype, 'edit').and.callFake(function (this: StoredWrites, build) {
        return edit.call(this, async () => {
          const built = await build();
          return built?.writes?.[0]?.hold?.until === Infinity ? { removed: built.writes } : built;
        });
      });
      expect(await fault()).toMatch(/^Error: Nothing is lost/);
    }, 600_000);
  });
});
