import { isSameId, type RemoteId } from '../../model/remote-id';
import { wrongPosition } from '../paging-errors';
import { sliceAround } from '../read/by-cursor';
import { sliceAt } from '../read/by-offset';
import type { Slice } from '../slice';
import type { Target } from './target';

/** How often an id's position is asked for, if the list shifts before its page is read. */
const MAX_POSITIONS = 3;

/** Starts a run at an id, by `fetchAround` or `positionOf`. False if the server's list lacks it. */
export async function landOn(target: Target, id: RemoteId): Promise<boolean> {
  const lands = (slice: Slice | undefined) => {
    const hasId = slice?.entries.some((it) => isSameId(it.id, id)) ?? false;
    if (slice) target.lay(slice, hasId);
    return hasId;
  };
  // Some servers answer for an id that they lack with the page where it would be.
  if (target.source.paging === 'cursor') return lands(await sliceAround(target, id));
  for (let tries = 0; tries < MAX_POSITIONS; tries++) {
    const at = await target.positionOf(id);
    if (at === undefined) return false;
    // With the id near one end of the page, one more page fills any view of it.
    const { size, overlap } = target.slots;
    if (lands(await sliceAt(target, at, at - overlap))) return true;
    // The size of numbered pages may have been guessed wrongly. The first two show it.
    target.lay(await sliceAt(target, tries * size, tries * size));
  }
  throw wrongPosition(target.source.subject, id);
}
