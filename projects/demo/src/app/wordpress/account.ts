import type { Paging } from 'ngx-list-store';

export interface Account {
  /** The root of the site's REST API. */
  readonly root: string;
  /** Empty for a visitor. */
  readonly user: string;
  /** An application password. Empty for a visitor, and after a reload. */
  readonly password: string;
  readonly paging: Exclude<Paging, 'cursor'>;
}

/** The embedded server. Its password is no secret. */
export const DEMO_ACCOUNT: Account = {
  root: '/wp-json',
  user: 'demo',
  password: 'demo',
  paging: 'offset',
};

/** Takes an address as people type it: `example.com`, `https://example.com/blog/wp-json/`. */
export function apiRootOf(address: string): string {
  const absolute = address.includes('://') ? address.trim() : `https://${address.trim()}`;
  if (!/^https?:/i.test(absolute) || !URL.canParse(absolute)) {
    throw new Error('That is not a web address. Enter one such as https://example.com.');
  }
  const { origin, pathname } = new URL(absolute);
  return `${origin}${pathname.replace(/(\/wp-json)?\/*$/, '')}/wp-json`;
}

/** Whether a password sent there could be read on the way. */
export function isExposed(root: string): boolean {
  return /^http:\/\/(?!(localhost|127\.0\.0\.1|\[::1\])[:/])/.test(root);
}
