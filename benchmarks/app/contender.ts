import type { Binding, Type } from '@angular/core';
import type { Post } from '../posts';
import type { Api } from './api';

export interface Setup {
  readonly contender:
    | 'collection'
    | 'getList'
    | 'tanstack'
    | 'tanstackDb'
    | 'plain'
    | 'floor'
    | 'cdk'
    | 'table'
    | 'cdkTable'
    | 'virtua'
    | 'tanstackVirtual';
  /** The store's pages hold whole items, and not only ids and versions. */
  readonly hasWholePages?: boolean;
  /** Gives the collection `belongsTo`, so that a new item enters its list. */
  readonly isLive?: boolean;
  readonly maxPages?: number;
  /** Throttles TanStack's persister (ms), as its ready-made ones do. */
  readonly savesEvery?: number;
  /** Turns TanStack's persister off. */
  readonly isInMemory?: boolean;
  /** Of a list that is all in memory. */
  readonly length?: number;
  readonly layout?: 'grid' | 'page' | 'chat' | 'table' | 'selectable';
  readonly hasUnevenRows?: boolean;
  readonly screenRows?: number;
  /** Gives a collection `randomAccess`, and this as the server's total. */
  readonly fullLength?: number;
}

/** An open list. Its methods read signals, so that a measure can wait for a change. */
export interface BenchList {
  readonly view: { readonly component: Type<unknown>; readonly bindings: Binding[] };
  length(): number;
  postAt(index: number): Post | undefined;
  /** True while it is reading its stored list or fetching a page. */
  isBusy(): boolean;
  /** For a list with no view to say which rows are on screen. */
  want?(rows: number): void;
  loadMore?(): Promise<unknown>;
  scrollToIndex?(index: number): void;
  refresh?(): Promise<unknown>;
  change?(post: Post): Promise<unknown>;
  toggle?(id: number): void;
  /** Adds a post at the top. */
  push?(post: Post): unknown;
}

/** Both functions are called in an injection context. */
export interface Contender {
  open(api: Api, setup: Setup): BenchList;
  /** Stores the first `count` posts as scrolling through them would, but sooner. */
  fill?(api: Api, setup: Setup, count: number): Promise<void>;
}
