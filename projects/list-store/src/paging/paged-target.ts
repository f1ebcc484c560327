import type { ListContents } from '../model/list-contents';
import type { ListError } from '../model/list-error';
import type { Span } from '../model/span';
import type { Page, Slot } from './page';
import type { PageSource } from './page-reader';
import type { PageSlots } from './page-slots';
import type { ServerHabits } from './server-habits';

/** Where pages are needed. */
export interface PageNeed {
  /** The index of the entry to go on from. */
  readonly from: number;
  /** The entries that a jump should bring first. */
  readonly view: Span;
  /** False if the entries are only to be checked, and the list must not grow at its end. */
  readonly mayGrow: boolean;
}

/** The list that pages are fetched for. It may change between any two calls. */
export interface PagedTarget {
  readonly source: PageSource;
  readonly contents: ListContents;
  readonly habits: ServerHabits;
  readonly slots: PageSlots;
  /** The last attempt failed, so the same request is not enough if it fails again. */
  readonly isRetry: boolean;
  /** How many have been made. */
  readonly requests: number;
  /** Applies the changes since its request. A page that is kept during another read needs it. */
  amend(page: Page): Page;
  /** Gives the error if the server refuses the position, and throws any other. */
  read(slot: Slot): Promise<Page | ListError>;
  write(contents: ListContents): void;
}
