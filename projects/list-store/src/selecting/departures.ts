import type { EntryList } from '../model/entry-list';
import type { ListContents } from '../model/list-contents';
import { idKey, type RemoteId } from '../model/remote-id';
import { indicesOf } from '../model/span';
import type { Choice } from './choice';

/** A list at one moment. */
export interface Listing {
  /** As the server has it. */
  readonly contents: ListContents;
  /** With the user's own changes. */
  readonly shown: EntryList;
}

/** Notes which of the choice's rows have left the list since it was `before`, and which are back. */
export function withDepartures(choice: Choice, before: EntryList, now: Listing): Choice {
  const { marked, anchor } = choice;
  if (before === now.shown || (marked.size === 0 && anchor === undefined)) return choice;
  const departed = new Set(departedIds(before, now).map(idKey));
  const absent = new Set([
    ...[...choice.absent].filter((key) => now.shown.indexOf(key) < 0),
    ...[...departed].filter((key) => marked.has(key)),
  ]);
  if (departed.size === 0 && absent.size === choice.absent.size) return choice;
  const hasAnchor = anchor !== undefined && !departed.has(idKey(anchor));
  return { ...choice, absent, anchor: hasAnchor ? anchor : undefined };
}

/**
 * A list also forgets ids that the server still has, at its end or beside a hole. So an id has left
 * only if the user has taken it out, or the list has closed up on both sides of it.
 */
function departedIds(before: EntryList, { contents, shown }: Listing): RemoteId[] {
  const unchanged = new Set(shown.chunks);
  const hasVanished = (index: number) => {
    const id = before.at(index)?.id;
    return id !== undefined && shown.indexOf(id) < 0;
  };
  const stretches: RemoteId[][] = [];
  let [index, chunkEnd] = [0, 0];
  for (const chunk of before.chunks) {
    chunkEnd += chunk.length;
    if (chunk.isHole || unchanged.has(chunk)) index = Math.max(index, chunkEnd);
    for (; index < chunkEnd; index++) {
      const start = index;
      while (hasVanished(index)) index++;
      if (index === start) continue;
      const ids = indicesOf({ start, end: index }).flatMap((at) => before.at(at)?.id ?? []);
      const hasAbove = start === 0 || before.at(start - 1) !== undefined;
      const hasBelow = before.at(index) !== undefined || contents.isComplete;
      stretches.push(hasAbove && hasBelow ? ids : ids.filter((id) => contents.entries.find(id)));
    }
  }
  return stretches.flat();
}
