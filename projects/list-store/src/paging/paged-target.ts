import type { ListContents } from '../model/list-contents';
import type { ListError } from '../model/list-error';
import type { Page, Slot } from './page';
import type { PageSource } from './page-reader';
import type { PageSlots } from './page-slots';
import type { ServerHabits } from './server-habits';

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
