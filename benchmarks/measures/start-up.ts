import { count } from '../runner/figures';
import { markdownTable } from '../runner/markdown';
import type { Tab } from '../runner/tab';
import { COLLECTION, FLOOR, MAX_PAGES, type Measure, targetTable } from './measure';

const SIZE = 1000;
const TARGET = 1200;

async function isDexie(url: string): Promise<boolean> {
  return (await (await fetch(url)).text()).includes('DatabaseClosed');
}

/** The functions that first run, and so are compiled, between opening a stored list and its rows. */
async function countFunctions(tab: Tab): Promise<number> {
  const devTools = await tab.devTools();
  const take = async () => {
    const { result } = await devTools.send('Profiler.takePreciseCoverage');
    const ours = await Promise.all(
      result
        .filter(({ url }) => url.endsWith('.js'))
        .map(async ({ url, functions }) => {
          if (await isDexie(url)) return [];
          return functions.flatMap(({ ranges: [all] }) =>
            all?.count ? `${url} ${all.startOffset}` : [],
          );
        }),
    );
    return ours.flat();
  };
  await devTools.send('Profiler.enable');
  await devTools.send('Profiler.startPreciseCoverage', { callCount: true });
  await devTools.send('Debugger.enable');
  await tab.load();
  const before = new Set(await take());
  const paused = new Promise((resolve) => devTools.once('Debugger.paused', resolve));
  const opened = tab.evaluate(() => window.probe.openToScreen(), undefined);
  await Promise.race([paused, opened]);
  const all = await take();
  await devTools.send('Debugger.resume');
  await opened;
  await devTools.send('Profiler.stopPreciseCoverage');
  await devTools.detach();
  return all.filter((it) => !before.has(it)).length;
}

export const startUp: Measure = async (lab) => {
  const counts = new Map<string, number>();
  for (const entrant of [COLLECTION, MAX_PAGES, FLOOR]) {
    const site = await lab.filledSite(entrant, SIZE);
    counts.set(entrant.name, await lab.inTab(entrant, site, countFunctions));
  }
  const ours = counts.get(COLLECTION.name) ?? 0;
  if (ours === 0) throw new Error('No function was counted.');
  return [
    '### Functions compiled before a reopened list’s rows show',
    markdownTable([['List', 'Functions'], ...[...counts].map(([name, it]) => [name, count(it)])]),
    targetTable([[`At most ${count(TARGET)} functions`, count(ours), ours <= TARGET]]),
  ];
};
