import { readFileSync } from 'node:fs';
import { cpus, loadavg, totalmem, type } from 'node:os';
import { parseArgs } from 'node:util';
import { NoFramesError } from '../tools/frame-watch';
import { addPage } from './measures/add-page';
import { changeItem } from './measures/change-item';
import { downloads } from './measures/downloads';
import { fastScroll } from './measures/fast-scroll';
import { firstLoad } from './measures/first-load';
import { growth } from './measures/growth';
import { heap } from './measures/heap';
import { jump } from './measures/jump';
import type { Block, Measure, Plan } from './measures/measure';
import { pushes } from './measures/pushes';
import { refresh } from './measures/refresh';
import { reopen } from './measures/reopen';
import { startUp } from './measures/start-up';
import { table } from './measures/table';
import { buildApp } from './runner/build';
import { Lab } from './runner/lab';
import { progress } from './runner/progress';
import { checkSections, RESULTS_PAGE, writeSection } from './runner/results-page';
import { measureSizes, sizeTables } from './size/app-sizes';

/** In this order, since adding pages changes the stored lists that those before it use. */
const MEASURES: Record<string, Measure> = {
  reopen,
  functions: startUp,
  change: changeItem,
  page: addPage,
  growth,
  pushes,
  downloads,
  jump,
  refresh,
  heap,
  scroll: fastScroll,
  table,
  'first-load': firstLoad,
  bundle: async () => [sizeTables(await measureSizes())],
};

const MAX_RESTARTS = 2;

const USAGE = `Usage: npm run bench -- [options]
  --measure NAME  ${Object.keys(MEASURES).join(', ')}. May be repeated.
  --size N        Stored items, from 200 to 200000. May be repeated.
  --rounds N      Samples of each timed figure, from 1 to 50.
  --quick         One small sample of each measure but the bundle.
  --write         Puts each measure's tables into ${RESULTS_PAGE}.`;

function readOptions() {
  const { values } = parseArgs({
    options: {
      measure: { type: 'string', multiple: true },
      size: { type: 'string', multiple: true },
      rounds: { type: 'string' },
      quick: { type: 'boolean' },
      write: { type: 'boolean' },
    },
  });
  const { measure, size, rounds, quick: isQuick = false, write: isWriting = false } = values;
  const known = Object.keys(MEASURES);
  const unknown = measure?.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`There is no measure "${unknown}".`);
  if (isWriting && (size || isQuick)) throw new Error('--write needs every size, in full.');
  if (isWriting) checkSections(['conditions', ...known]);
  const sizes = size?.map((it) => wholeNumber('size', it, 200, 200_000));
  const plan: Plan = {
    sizes: sizes
      ? [...new Set(sizes)].sort((a, b) => a - b)
      : isQuick
        ? [1000]
        : [1000, 10_000, 100_000],
    rounds: rounds === undefined ? (isQuick ? 1 : 7) : wholeNumber('rounds', rounds, 1, 50),
    isQuick,
  };
  const names = measure ?? known.filter((name) => !isQuick || name !== 'bundle');
  return { plan, names, isWriting };
}

function wholeNumber(option: string, text: string, min: number, max: number): number {
  const value = Number(text);
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new Error(`--${option} is "${text}". Use a whole number from ${min} to ${max}.`);
}

function conditions(lab: Lab, plan: Plan, load: number): string {
  const versions = [
    '@angular/core',
    'dexie',
    '@tanstack/angular-query-experimental',
    '@tanstack/db',
    '@tanstack/angular-virtual',
    'virtua',
  ].map((name) => {
    const file = readFileSync(`node_modules/${name}/package.json`, 'utf8');
    return `${name} ${(JSON.parse(file) as { version: string }).version}`;
  });
  const memory = Math.round(totalmem() / 2 ** 30);
  return [
    `- Machine: ${cpus().length} cores of ${cpus()[0]?.model ?? 'unknown make'}, ${memory} GiB, ${type()}.`,
    `- Software: headless Chromium ${lab.browserVersion}, ${versions.join(', ')}.`,
    `- Rounds: ${plan.rounds}. Load average before the run: ${load.toFixed(1)}.`,
  ].join('\n');
}

async function run({ plan, names, isWriting }: ReturnType<typeof readOptions>): Promise<void> {
  const [load = 0] = loadavg();
  const app = await buildApp('app');
  let lab = await Lab.start(app);
  const take = async (measure: Measure, restarts = MAX_RESTARTS): Promise<Block[]> => {
    try {
      return await measure(lab, plan);
    } catch (error) {
      const { cause } = error as Error;
      if (!(cause instanceof NoFramesError) || restarts === 0) throw error;
      progress(`${cause.message} This measure starts over in a new browser.`);
      await lab.close();
      lab = await Lab.start(app);
      return take(measure, restarts - 1);
    }
  };
  const report = (name: string, blocks: Block[]) => {
    const textOf = (some: Block[]) =>
      some
        .map((it) => (typeof it === 'string' ? it : it.verdicts))
        .filter(Boolean)
        .join('\n\n');
    if (isWriting) writeSection(name, textOf(blocks.filter((it) => typeof it === 'string')));
    console.log(`\n${textOf(blocks)}\n`);
  };
  try {
    report('conditions', [conditions(lab, plan, load)]);
    for (const [name, measure] of Object.entries(MEASURES)) {
      if (names.includes(name)) report(name, await take(measure));
    }
  } finally {
    await lab.close();
  }
  progress(isWriting ? `Wrote ${RESULTS_PAGE}` : 'Done');
}

try {
  void run(readOptions());
} catch (error) {
  console.error(`${(error as Error).message}\n\n${USAGE}`);
  process.exitCode = 1;
}
