import type { Tab } from './tab';

interface TraceEvent {
  readonly name: string;
  readonly pid: number;
  readonly tid: number;
  /** Microseconds, by the wall clock. */
  readonly ts: number;
  readonly dur?: number;
  /** Microseconds of the thread's own CPU time. */
  readonly tdur?: number;
}

/** Milliseconds. */
export interface MainThreadWork {
  readonly script: number;
  readonly all: number;
  /** By the wall clock. */
  readonly longestTask: number;
}

const CATEGORIES = ['devtools.timeline', 'disabled-by-default-devtools.timeline', 'v8.execute'];
const SCRIPT = ['FunctionCall', 'RunMicrotasks', 'EvaluateScript'];
const LAYOUT = ['Layout', 'UpdateLayoutTree'];

/** Traces the page during `work`. A trace has the time in promise callbacks too. */
export async function traceMainThread(
  tab: Tab,
  work: () => Promise<void>,
): Promise<MainThreadWork> {
  const devTools = await tab.devTools();
  const batches: TraceEvent[][] = [];
  devTools.on('Tracing.dataCollected', ({ value }) =>
    batches.push(value as unknown as TraceEvent[]),
  );
  const ended = new Promise((resolve) => devTools.once('Tracing.tracingComplete', resolve));
  await devTools.send('Tracing.start', {
    traceConfig: { includedCategories: CATEGORIES, excludedCategories: ['*'] },
  });
  await work();
  await devTools.send('Tracing.end');
  await ended;
  await devTools.detach();
  return summarize(batches.flat());
}

function summarize(trace: readonly TraceEvent[]): MainThreadWork {
  // The other tabs are at rest, so only this one asks for frames.
  const frame = trace.findLast(({ name }) => name === 'FireAnimationFrame');
  const events = trace
    .filter(({ pid, tid, dur }) => pid === frame?.pid && tid === frame.tid && dur !== undefined)
    .sort((a, b) => a.ts - b.ts || endOf(b) - endOf(a));
  const tasks = outermost(events, ['RunTask']);
  const scripts = outermost(events, SCRIPT);
  if (tasks.length === 0 || scripts.length === 0) throw new Error('The trace has no tasks in it.');
  const forced = outermost(events, LAYOUT).filter((it) => scripts.some((of) => holds(of, it)));
  return {
    script: cpuTime(scripts) - cpuTime(forced),
    all: cpuTime(tasks),
    longestTask: longest(tasks),
  };
}

function outermost(events: readonly TraceEvent[], names: readonly string[]): TraceEvent[] {
  let end = 0;
  return events.filter((event) => {
    if (!names.includes(event.name) || event.ts < end) return false;
    end = endOf(event);
    return true;
  });
}

function holds(outer: TraceEvent, inner: TraceEvent): boolean {
  return outer.ts <= inner.ts && endOf(inner) <= endOf(outer);
}

function longest(events: readonly TraceEvent[]): number {
  return Math.max(...events.map(({ dur = 0 }) => dur)) / 1000;
}

function endOf({ ts, dur = 0 }: TraceEvent): number {
  return ts + dur;
}

function cpuTime(events: readonly TraceEvent[]): number {
  return events.reduce((sum, { tdur, dur }) => sum + (tdur ?? dur ?? 0), 0) / 1000;
}
