import type { ListRepository } from './list-repository';
import { itemKeyOf, type ListRecord } from './records';

/** Past this many closed lists, the least recently used go, whatever their age. */
export const MAX_CLOSED_LISTS = 200;

const CHUNKS_PER_STEP = 20;
const ITEMS_PER_STEP = 5000;

/** Most recently used first. */
export function closedLists(lists: readonly ListRecord[], open: readonly string[]): ListRecord[] {
  return lists.filter(({ key }) => !open.includes(key)).sort((a, b) => b.usedAt - a.usedAt);
}

export function expiredLists(closed: readonly ListRecord[], usedBefore: number): ListRecord[] {
  return closed.filter(({ usedAt }, rank) => usedAt <= usedBefore || rank >= MAX_CLOSED_LISTS);
}

/**
 * Deletes the items that no stored list holds. It works in small steps, so that lists stay usable.
 * An item that a list gains meanwhile may go too, and is then simply fetched again.
 */
export async function sweepItems(repository: ListRepository): Promise<void> {
  const held = new Set<string>();
  for (const { key, type, chunks, facts } of await repository.readLists()) {
    for (const { id } of facts.pinned) held.add(itemKeyOf(type, id));
    for (let at = 0; at < chunks.length; at += CHUNKS_PER_STEP) {
      const found = await repository.readChunks(key, chunks.slice(at, at + CHUNKS_PER_STEP));
      for (const id of found.flatMap((chunk) => chunk?.ids ?? [])) held.add(itemKeyOf(type, id));
    }
  }
  let after: string | undefined = '';
  while (after !== undefined) {
    const keys: string[] = await repository.readItemKeys(after, ITEMS_PER_STEP);
    const unheld = keys.filter((key) => !held.has(key));
    if (unheld.length > 0) await repository.deleteItems(unheld);
    after = keys[ITEMS_PER_STEP - 1];
  }
}
