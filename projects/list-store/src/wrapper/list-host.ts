import type { Injector } from '@angular/core';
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
  /** What the list would show at once, were it opened. */
  contentsOf(list: ListIdentity): ListContents | undefined;
  openList(list: ListIdentity, session: ListConsumer & OpenView): Pager;
  closeList(pager: Pager, session: ListConsumer & OpenView): void;
  gateOf(type: string): RequestGate;
}

/** What a public face needs from the store. */
export interface ListHost extends SessionHost {
  readonly injector: Injector;
  readonly runtime: Runtime;
  readonly views: OpenViews;
  configOf(...layers: (Partial<ListConfig> | undefined)[]): ListConfig;
  refresh(type: string): Promise<void>;
}
