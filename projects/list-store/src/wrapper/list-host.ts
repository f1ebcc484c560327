import type { Injector, Signal } from '@angular/core';
import type { ListConfig } from '../model/list-config';
import type { ListContents } from '../model/list-contents';
import type { Pager } from '../paging/pager';
import type { ListConsumer } from '../paging/pager-contracts';
import type { RequestGate } from '../requests/request-gate';
import type { ListIdentity } from '../storage/records';
import type { StoreContext } from '../storage/store-context';
import type { OpenView, OpenViews } from './open-views';

/** One stretch of time in which an account is in force. It outlasts `clear()`. */
export interface SignIn {
  readonly account: string;
}

/** What a session needs from one account's store. */
export interface SessionHost {
  readonly signIn: SignIn;
  readonly context: StoreContext;
  readonly views: OpenViews;
  /** What the list would show at once, were it opened. */
  contentsOf(list: ListIdentity): ListContents | undefined;
  openList(list: ListIdentity, session: ListConsumer & OpenView, wasCleared: boolean): Pager;
  closeList(pager: Pager, session: ListConsumer & OpenView): void;
  gateOf(type: string): RequestGate;
}

/** What a public face needs. It outlasts every account, and so holds none of their data. */
export interface ListHost<Host = SessionHost> {
  readonly injector: Injector;
  /** The store of the account in force. It is another in the very moment at which the account is. */
  readonly current: Signal<Host | undefined>;
  /** Each is called once `current` has changed, before any call goes to the new one. */
  readonly followers: Set<() => void>;
  /** `current`, for a call. Not tracked. */
  inForce(): Host | undefined;
  /** The same, but throws while the account is not known. */
  required(): Host;
  configOf(...layers: (Partial<ListConfig> | undefined)[]): ListConfig;
}
