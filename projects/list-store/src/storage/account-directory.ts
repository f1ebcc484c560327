import { isSignedIn, NO_ACCOUNT } from '../model/account';
import { fieldsOf } from '../model/plain-value';
import { DexieTables } from './dexie-tables';
import type { Read } from './operation';
import { EVERY_KEY, type Steps, type Tables, type Transaction } from './tables';

// Each account has a database. The one named `databaseName` also has the directory of them all.
// That one goes to the first account that signs in, so what was stored with no account is handed
// over by one record, and nothing is copied.

const OWNER = 'owner';

export interface Place {
  readonly databaseName: string;
  readonly account: string;
}

export function ownDatabaseOf({ databaseName, account }: Place): string {
  return `${databaseName}:${account}`;
}

/** Whether the account's data is in the first database. Takes that over if no one has. */
export async function isInFirstDatabase(first: Tables, place: Place): Promise<boolean> {
  const { account } = place;
  const owner = await first.transact('read', readOwner);
  if (owner !== NO_ACCOUNT || !isSignedIn(account)) return owner === account;
  // The first database has been lost, and this account's has not.
  if (await DexieTables.exists(ownDatabaseOf(place))) return false;
  return first.transact('durable', function* (transaction) {
    const rival = yield* readOwner(transaction);
    if (rival === NO_ACCOUNT) transaction.put('accounts', [{ key: OWNER, account }]);
    return rival === NO_ACCOUNT || rival === account;
  });
}

/** The accounts that may have stored something, the latest to be in force first. */
export function* readAccounts(transaction: Transaction): Steps<string[]> {
  const records = (yield* transaction.getRange('accounts', EVERY_KEY)).map(fieldsOf);
  const accounts = records
    .filter(({ key }) => key !== OWNER)
    .sort((a, b) => Number(b['turn']) - Number(a['turn']))
    .map(({ key }) => String(key));
  const isHandedOver = accounts.length < records.length;
  return isHandedOver ? accounts : [...accounts, NO_ACCOUNT];
}

/** Makes the account the latest. A count orders them, as the clock may be set back. */
export function noteTurnOf(account: string): Read<void> {
  return function* (transaction) {
    const records = yield* transaction.getRange('accounts', EVERY_KEY);
    const turn = Math.max(0, ...records.map((it) => Number(fieldsOf(it)['turn']) || 0)) + 1;
    transaction.put('accounts', [{ key: account, turn }]);
  };
}

function* readOwner(transaction: Transaction): Steps<unknown> {
  const [record] = yield* transaction.get('accounts', [OWNER]);
  return record === undefined ? NO_ACCOUNT : fieldsOf(record)['account'];
}
