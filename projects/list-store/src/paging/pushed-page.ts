import { type Edge, END, type ListContents } from '../model/list-contents';
import { join } from './join/join';
import { runAbove } from './join/runs';
import { parseReply, saysMore, topSlot } from './read/reply';
import type { Slice } from './slice';

// Pages that no request asked for: pushed by the application, or rendered by a server.

/** `offset` is how many ids come before it. */
export function pushedSlice(page: unknown, offset: number, subject: string, stamp: number): Slice {
  const reply = parseReply(page, topSlot(Infinity), stamp, subject);
  const { entries, total, nextCursor } = reply;
  const at = offset + entries.length;
  const hasMore = saysMore(reply) ?? (entries.length > 0 && at !== total);
  const after: Edge = nextCursor ? { is: 'cursor', token: nextCursor } : { is: 'offset', at };
  return {
    entries,
    before: offset > 0 ? { is: 'offset', at: offset } : END,
    after: hasMore ? after : END,
    total: (total ?? -1) >= at ? total : undefined,
    startedAt: stamp,
  };
}

/** It is taken on trust to follow the last checked entry. */
export function withPushed(list: ListContents, slice: Slice): ListContents {
  const follows = runAbove(list, list.entries.top.length)?.after;
  return join(list, { ...slice, follows, total: slice.total ?? list.total }) ?? list;
}
