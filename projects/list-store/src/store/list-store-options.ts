import { InjectionToken } from '@angular/core';
import { advised } from '../model/development';
import { checkBounds, type ListConfig, resolveConfig } from '../model/list-config';
import { assertName } from '../model/list-descriptor';

export interface ListStoreOptions {
  /**
   * Whose data this is. A function runs in an injection context and is tracked, as in
   * `() => inject(Auth).userId()`. It gives `null` for a visitor, and `undefined` while that is not known.
   * An application with no sign-in gives any fixed text.
   */
  readonly account?: string | (() => string | number | null | undefined);
  /** Default 'ngx-list-store'. */
  readonly databaseName?: string;
  /** Default 'indexeddb' in a browser, 'memory' on a server. */
  readonly storage?: 'indexeddb' | 'memory';
  readonly defaults?: Partial<ListConfig>;
  /** Lists unused for this long (ms) go, with the items that only they held. Default 7 days. */
  readonly maxAge?: number;
  /** Hands server-rendered rows to the browser through `TransferState`. Default true. */
  readonly transferState?: boolean;
}

export type StoreSettings = Required<Omit<ListStoreOptions, 'account'>> &
  Pick<ListStoreOptions, 'account'>;

export const DAY_MS = 86_400_000;

export const STORE_SETTINGS = new InjectionToken<StoreSettings>('ListStoreOptions', {
  factory: () => settingsOf({}),
});

/** Throws on an unknown name or a bad value. */
export function settingsOf(options: ListStoreOptions): StoreSettings {
  const settings: StoreSettings = {
    account: options.account,
    databaseName: options.databaseName ?? 'ngx-list-store',
    storage: options.storage ?? 'indexeddb',
    defaults: resolveConfig(options.defaults),
    maxAge: checkMaxAge(options.maxAge ?? 7 * DAY_MS),
    transferState: options.transferState ?? true,
  };
  const unknown = Object.keys(options).find((name) => !(name in settings));
  if (unknown !== undefined) {
    throw new TypeError(
      advised(
        `"${unknown}" is not a store option.`,
        ngDevMode && `Use one of: ${Object.keys(settings).join(', ')}.`,
      ),
    );
  }
  if (!['indexeddb', 'memory'].includes(settings.storage)) {
    throw new TypeError(
      advised(`storage is "${settings.storage}".`, ngDevMode && "Use 'indexeddb' or 'memory'."),
    );
  }
  assertName('databaseName', settings.databaseName);
  const { account } = settings;
  const isText = typeof account === 'string' && account !== '';
  if (account !== undefined && !isText && typeof account !== 'function') {
    const advice =
      ngDevMode && "Give a function such as () => inject(Auth).userId(), or text such as 'app'.";
    throw new TypeError(advised(`account is ${JSON.stringify(account)}.`, advice));
  }
  return settings;
}

export function checkMaxAge(maxAge: number): number {
  return checkBounds('maxAge', maxAge, 0, Infinity);
}
