import { type Account, DEMO_ACCOUNT } from '../wordpress/account';

const KEY = 'list-store-demo.account';

export function loadAccount(): Account {
  try {
    const { root, user, paging } = JSON.parse(localStorage.getItem(KEY) ?? '') as Partial<Account>;
    if (typeof root !== 'string' || typeof user !== 'string') return DEMO_ACCOUNT;
    const isDemo = root === DEMO_ACCOUNT.root && user === DEMO_ACCOUNT.user;
    const password = isDemo ? DEMO_ACCOUNT.password : '';
    return { root, user, password, paging: paging === 'page' ? 'page' : 'offset' };
  } catch {
    return DEMO_ACCOUNT; // Nothing is saved, storage is denied, or this is a server.
  }
}

/** Leaves the password out. Even `sessionStorage` reaches the disk. */
export function saveAccount({ root, user, paging }: Account): void {
  try {
    localStorage.setItem(KEY, JSON.stringify({ root, user, paging }));
  } catch {
    // With storage denied, the choice lasts until the page is closed.
  }
}

export function isAccountChange({ key }: StorageEvent): boolean {
  return key === KEY;
}
