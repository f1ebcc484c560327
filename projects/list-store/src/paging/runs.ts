import { EMPTY_HEAD, type ListContents, type Run } from '../model/list-contents';
import type { RemoteId } from '../model/remote-id';
import { countBelow } from '../model/sorted';
import { contains, type Span } from '../model/span';

/** The entries that a consumer has in or near its view. */
export interface EntryWindow extends Span {
  /** The view reaches the end of the list. */
  readonly wantsMore: boolean;
  /** Only `loadMore` may make the list longer. */
  readonly isManual?: boolean;
  /** The entries on screen, from a consumer with `randomAccess`. Others see no hole. */
  readonly view?: Span | undefined;
}

/** The last run that starts at or before `index`. It need not reach that far. */
export function runFrom({ runs }: ListContents, index: number): Run {
  return runs.findLast((run) => run.start <= index) ?? runs[0];
}

export function runHolding({ runs }: ListContents, index: number): Run | undefined {
  return runs.find((run) => contains(run, index));
}

export function isChecked(list: ListContents, id: RemoteId): boolean {
  return runHolding(list, list.entries.indexOf(id)) !== undefined;
}

/** The unchecked entries between a run and the next, or a hole, or the end of the list. */
export function stretchAfter({ runs, entries }: ListContents, run: Run): Span {
  const next = runs[runs.indexOf(run) + 1]?.start ?? entries.length;
  const hole = entries.holes.find(({ start }) => start >= run.end)?.start ?? next;
  return { start: run.end, end: Math.min(next, hole) };
}

/** Where the server is expected to have the entry at `index`, judging by one run. */
export function offsetBy(run: Run, index: number): number {
  return run.offset + index - run.start;
}

export function lastIdOf({ entries }: ListContents, run: Run): RemoteId | undefined {
  return run.end > run.start ? entries.at(run.end - 1)?.id : undefined;
}

export function checkedCount({ runs }: ListContents): number {
  return runs.reduce((count, run) => count + run.end - run.start, 0);
}

/**
 * The index from which pages are needed, or undefined if one run covers the window. The window is
 * widened by an entry each way, so that two windows that merely touch end up in the same run.
 * `length` is that of the list as the window's owner sees it.
 */
export function neededFrom(
  list: ListContents,
  window: EntryWindow,
  length: number,
): number | undefined {
  const from = Math.min(window.start, length) - 1;
  const isCovered = runFrom(list, from).end >= Math.min(window.end + 1, length);
  const isComplete = list.isComplete && length === list.entries.length;
  return isCovered && (isComplete || !window.wantsMore) ? undefined : from;
}

/** Turns a run back into unchecked entries. */
export function withoutRun(list: ListContents, run: Run): ListContents {
  const [head, ...others] = list.runs;
  return {
    ...list,
    runs: [head === run ? EMPTY_HEAD : head, ...others.filter((other) => other !== run)],
  };
}

/** Turns what a run has after `id` back into unchecked entries. */
export function withRunEndingAt(list: ListContents, run: Run, id: RemoteId): ListContents {
  const last = list.entries.indexOf(id);
  const cut = (other: Run) => (other === run ? { ...run, end: last + 1 } : other);
  const [head, ...others] = list.runs;
  return contains(run, last) ? { ...list, runs: [cut(head), ...others.map(cut)] } : list;
}

/** Turns the entry at `place` back into an unchecked one. */
export function withUnchecked(list: ListContents, place: number): ListContents {
  const split = (run: Run): [Run, ...Run[]] =>
    contains(run, place)
      ? [
          { ...run, end: place },
          { start: place + 1, end: run.end, offset: offsetBy(run, place + 1) },
        ]
      : [run];
  const [head, ...others] = [...split(list.runs[0]), ...list.runs.slice(1).flatMap(split)] as const;
  return { ...list, runs: [head, ...others.filter((run) => run.end > run.start)] };
}

/** Forgets what a page has added after the entry `id`, which is in the last run. */
export function withLastEntry(list: ListContents, id: RemoteId): ListContents {
  const end = list.entries.indexOf(id) + 1;
  const run = runHolding(list, end - 1);
  if (!run || run.end === end || run.end < list.entries.length) return list;
  const entries = list.entries.splice(end, run.end, []);
  return { ...withRunEndingAt(list, run, id), entries, isComplete: false };
}

/** Takes out the entries at these ascending places, as if the server had deleted them. */
export function withoutPlaces(list: ListContents, places: readonly number[]): ListContents {
  if (places.length === 0) return list;
  const shift = (run: Run): Run => ({
    start: run.start - countBelow(run.start, places),
    end: run.end - countBelow(run.end, places),
    offset: run.offset - countBelow(run.start, places),
  });
  const [head, ...others] = list.runs;
  const next: ListContents = {
    ...list,
    entries: list.entries.without(places),
    runs: [shift(head), ...others.map(shift).filter((run) => run.end > run.start)],
  };
  return withSoundEnd(list, next);
}

/**
 * Puts a hole of some length, which may be 0, in the place of `span`. The entries there are found
 * again if they still exist.
 */
export function withHole(list: ListContents, { start, end }: Span, length: number): ListContents {
  const by = length - (end - start);
  const [head, ...others] = list.runs;
  const kept = others.flatMap((run) => {
    if (run.start >= end) return { ...run, start: run.start + by, end: run.end + by };
    return run.end <= start ? run : [];
  });
  const entries = list.entries.splice(start, end, length);
  return withSoundEnd(list, { ...list, entries, runs: [head, ...kept] });
}

/** A list ends in an entry. What lies after it follows from `total`. */
export function withoutLastHole(list: ListContents): ListContents {
  const { entries } = list;
  const hole = entries.holes.at(-1);
  if (hole?.end !== entries.length) return list;
  return { ...list, entries: entries.splice(hole.start, hole.end, 0), isComplete: false };
}

/** That an unchecked tail once ended the list says nothing about the run that is last without it. */
function withSoundEnd(before: ListContents, after: ListContents): ListContents {
  const lostTail = !endsInRun(before) && endsInRun(after);
  return lostTail ? { ...after, isComplete: false } : withoutLastHole(after);
}

export function endsInRun({ runs, entries }: ListContents): boolean {
  return runs.at(-1)?.end === entries.length;
}
