import type { ListContents } from '../../model/list-contents';
import type { Habits } from './habits';
import type { PageSource } from './page-reader';
import type { Reply, Slot } from './reply';
import type { Slots } from './slots';

/** The list that pages are read for. It may change between any two calls. */
export interface Reading {
  readonly source: PageSource;
  readonly list: ListContents;
  readonly habits: Habits;
  readonly slots: Slots;
  /** Makes one request. A position that is refused gives a reply with a `refusal`. */
  ask(slot: Slot): Promise<Reply>;
}
