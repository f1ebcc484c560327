import type { Injector, Signal } from '@angular/core';
import type { ListConfig } from '../model/list-config';
import type { ListContents } from '../model/list-contents';
import type { Runtime } from '../model/runtime';
import type { Pager } from '../paging/pager';
import type { ListConsumer } from '../paging/pager-contracts';
import type { RequestGate } from '../paging/request-gate';
import type { ListIdentity } from '../storage/records';
import type { OpenView, OpenViews } from './open-views';

/** What a wrapper's session needs from the store. */
export interface SessionHost {
  readonly runtime: Runtime;
  /** What the list would show at once, were it opened. */
  contentsOf(list: ListIdentity): ListContents | undefined;
  openList(list: ListIdentity, session: ListConsumer & OpenView): Pager;
  closeList(pager: Pager, session: ListConsumer & OpenView): void;
  gateOf(type: string): RequestGate;
}

export interface WrapperHost extends SessionHost {
  readonly injector: Injector;
  /** Counts the calls of `clear()`, in any tab. */
  readonly signOuts: Signal<number>;
}

/** What a public face needs from the store. */
export interface ListHost extends WrapperHost {
  readonly views: OpenViews;
  configOf(...layers: (Partial<ListConfig> | undefined)[]): ListConfig;
  refresh(type: string): Promise<void>;
}
