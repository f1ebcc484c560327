import type { Clock } from '../model/clock';
import { type Edge, END, hasFirstPage, type ListContents } from '../model/list-contents';
import { during, toListError } from '../model/list-error';
import { refreshWith } from './join/edits';
import { join } from './join/join';
import { runAbove } from './join/runs';
import type { Pager } from './pager';
import { withinLimit } from './paging-job';
import type { LateReply } from './read/page-reader';
import { parseReply, saysMore, topSlot } from './read/reply';
import type { Slice } from './slice';
import type { ListEdit } from './stored-list';

// Pages that no request asked for: pushed by the application, or rendered by a server.

/** Takes a reply that answers the waiting request, or else, without a `request`, a push. */
export async function receive(
  pager: Pager,
  reply: LateReply,
  subject: string,
  clock: Clock,
): Promise<void> {
  if (pager.reader.answer(reply)) await new Promise<void>((resolve) => pager.onPause.push(resolve));
  else if (!reply.request && !pager.isSuspended) {
    if (!reply.isFirstPage) await pager.list.ready;
    push(pager, reply, subject, clock.stamp());
  }
  await pager.list.save();
}

/** Takes a first page that a server rendered at that stamp and time, unless the stored list is younger. */
export function seed(pager: Pager, page: unknown, stamp: number, time: number): void {
  const slice = pushedSlice(page, 0, pager.identity.key, stamp);
  pager.stop();
  pager.list.edit((list) => (list.refreshTime > time ? list : refreshWith(list, slice, time)));
  pager.update();
  void pager.list.replayAfter(stamp, time);
  void pager.list.save();
}

function push(
  pager: Pager,
  { page, error, isFirstPage }: LateReply,
  subject: string,
  stamp: number,
): void {
  try {
    if (error) throw error;
    const slice = pushedSlice(
      page,
      isFirstPage ? 0 : pager.contents.entries.top.length,
      subject,
      stamp,
    );
    const time = Date.now();
    const isRefresh = isFirstPage || !hasFirstPage(pager.contents);
    if (isRefresh || pager.error) pager.stop();
    const add: ListEdit = (list) =>
      isRefresh ? refreshWith(list, slice, time) : withPushed(list, slice);
    pager.list.edit(withinLimit(add, subject));
    pager.update();
  } catch (thrown) {
    const failure = during(isFirstPage ? 'refresh' : 'load-more', toListError(thrown, subject));
    if (isFirstPage) pager.heed(failure, stamp);
    pager.fail(failure);
  }
}

/** `offset` is how many ids come before it. */
function pushedSlice(page: unknown, offset: number, subject: string, stamp: number): Slice {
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
function withPushed(list: ListContents, slice: Slice): ListContents {
  const follows = runAbove(list, list.entries.top.length)?.after;
  return join(list, { ...slice, follows, total: slice.total ?? list.total }) ?? list;
}
