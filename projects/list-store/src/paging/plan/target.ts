import type { ListContents } from '../../model/list-contents';
import type { RemoteId } from '../../model/remote-id';
import type { Reading } from '../read/reading';
import type { Slice } from '../slice';

/** The list that slices are laid into. */
export interface Target extends Reading {
  /** By how much `total` has changed, beyond what slices have shown. */
  drift: number;
  /** False if the entries are only to be checked, and the list must not grow at its end. */
  readonly mayGrow: boolean;
  /** The last attempt failed, so the same request is not enough if it fails again. */
  readonly isRetry: boolean;
  positionOf(id: RemoteId): Promise<number | undefined>;
  /** False if it has met nothing, and so was not laid. With `mayLand` it then becomes an island. */
  lay(slice: Slice, mayLand?: boolean): boolean;
  edit(edit: (list: ListContents) => ListContents): void;
}
