import type { Entry } from '../model/entry-chunk';
import type { Edge } from '../model/list-contents';
import type { RemoteId } from '../model/remote-id';

/** Ids that were neighbours on the server, in its order. It is all that joining knows of a reply. */
export interface Slice {
  readonly entries: readonly Entry[];
  readonly before: Edge;
  readonly after: Edge;
  /** Its ids do not each stand for one offset, so counting them gives only a rough one. */
  readonly isUneven?: boolean;
  /** The list's length, as far as it can be believed. */
  readonly total: number | undefined;
  /** When its first request began. */
  readonly startedAt: number;
  /** A run's edge that it is known to touch, as the reply to a cursor is. It then needs no joint. */
  readonly follows?: Edge;
  readonly precedes?: Edge;
  /** Ids with no one place on the server. That the slice lacks them does not show them gone. */
  readonly loose?: readonly RemoteId[];
}
