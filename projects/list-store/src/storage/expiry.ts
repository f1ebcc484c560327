import type { ListRepository } from './list-repository';
import { itemKeyOf, type ListRecord } from './records';

/** Past this many closed lists, the least recently used go, whatever their age. */
const MAX_CLOSED_LISTS = 200;

const CHUNKS_PER_STEP = 20;
const ITEMS_PER_STEP = 5000;
/** A sweep that the lists keep outrunning is left for another time. */
const MAX_PASSES = 10;

/** Most recently used first. */
export function closedLists(lists: readonly ListRecord[], open: readonly string[]): ListRecord[] {
  return lists.filter(({ key }) => !open.includes(key)).sort((a, b) => b.usedAt - a.usedAt);
}

export function expiredLists(closed: readonly ListRecord[], usedBefore: number): ListRecord[] {
  return closed.filter(({ usedAt }, rank) => usedAt <= usedBefore || rank >= MAX_CLOSED_LISTS);
}

/** Deletes the items that no stored list holds. It works in small steps, so lists stay usable. */
export async function sweepItems(repository: ListRepository): Promise<void> {
  // The items are listed first, so that none that is stored meanwhile can count as unheld.
  const unheld = new Set<string>();
  for (let after: string | undefined = ''; after !== undefined;) {
    const keys: string[] = await repository.readItemKeys(after, ITEMS_PER_STEP);
    for (const key of keys) unheld.add(key);
    after = keys[ITEMS_PER_STEP - 1];
  }
  const seenChunks = new Set<number>();
  for (let pass = 0; await dropHeld(repository, unheld, seenChunks); pass++) {
    if (pass === MAX_PASSES) return;
  }
  const keys = [...unheld];
  for (let at = 0; at < keys.length; at += ITEMS_PER_STEP) {
    await repository.deleteItems(keys.slice(at, at + ITEMS_PER_STEP));
  }
}

/** True if it met new chunks: the lists may have changed while it read them. */
async function dropHeld(
  repository: ListRepository,
  unheld: Set<string>,
  seenChunks: Set<number>,
): Promise<boolean> {
  const seenBefore = seenChunks.size;
  for (const { key, type, chunks, facts } of await repository.readLists()) {
    for (const { id } of facts.pinned) unheld.delete(itemKeyOf(type, id));
    const unseen = chunks.filter((chunk) => !seenChunks.has(chunk));
    for (let at = 0; at < unseen.length && unheld.size > 0; at += CHUNKS_PER_STEP) {
      const found = await repository.readChunks(key, unseen.slice(at, at + CHUNKS_PER_STEP));
      for (const id of found.flatMap((it) => it?.ids ?? [])) unheld.delete(itemKeyOf(type, id));
    }
    for (const chunk of unseen) seenChunks.add(chunk);
  }
  return unheld.size > 0 && seenChunks.size > seenBefore;
}
