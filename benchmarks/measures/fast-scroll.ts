import { count } from '../runner/figures';
import type { Entrant } from '../runner/tab';
import {
  DRAG,
  DRAGGED,
  idCountOf,
  measureScrolls,
  openFling,
  OURS,
  type Scroll,
  UNSTORED,
} from './flings';
import { atMost, type Measure, targetTable } from './measure';

/** A peer keeps a size for every row, so it gets a list of a length that suits it. */
const PEER = { hasUnevenRows: true, length: 50_000 };
const VIRTUA: Entrant = { ...PEER, name: 'virtua', contender: 'virtua' };
const TANSTACK: Entrant = { ...PEER, name: 'TanStack Virtual', contender: 'tanstackVirtual' };
const FLOOR: Entrant = { name: 'CDK list of even rows', contender: 'cdk' };
const LAYOUTS = (['grid', 'page', 'chat'] as const).map((layout): Entrant => {
  const name = { grid: 'A grid', page: 'Scrolled by the page', chat: 'A chat' }[layout];
  return { ...OURS, name, layout };
});

export const fastScroll: Measure = async (lab, plan) => {
  const fling = (entrant: Entrant, name?: string) => openFling(lab, plan, entrant, name);
  const reading = await fling(OURS, 'A collection, items on disk');
  const fetching = { ...reading, name: 'A collection, fetching items', place: UNSTORED };
  const [peers, layouts]: [Scroll[], Scroll[]] = [[], []];
  for (const entrant of [VIRTUA, TANSTACK]) peers.push(await fling(entrant));
  for (const entrant of LAYOUTS)
    layouts.push(await fling(entrant, `${entrant.name}, items on disk`));
  const floor = await fling(FLOOR);
  const drags = [
    { ...reading, name: 'Scrollbar drag: a collection, placeholders only' },
    { ...floor, name: `Scrollbar drag: ${floor.name}` },
  ].map((it) => ({ ...it, step: DRAG, place: DRAGGED }));
  const scrolls = [reading, fetching, ...peers, floor, ...layouts, ...drags];

  const { table, script, perItem } = await measureScrolls(scrolls, plan);
  const bestPeer = Math.min(...peers.map(script));
  return [
    `### A fling through uneven rows, ${count(idCountOf(plan))} ids`,
    table,
    targetTable([
      atMost(0.8, "the better peer's script, with items on disk", script(reading) / bestPeer),
      atMost(1.2, 'the same while fetching', script(fetching) / bestPeer),
      ...layouts.map((it) =>
        atMost(1.25, `the plain list's script an item: ${it.name}`, perItem(it) / perItem(reading)),
      ),
    ]),
  ];
};
