import type { Lab } from '../runner/lab';
import type { PostSite } from '../runner/post-site';
import type { Samples } from '../runner/rounds';
import type { Entrant, Tab } from '../runner/tab';
import {
  COLLECTION,
  FLOOR,
  GET_LIST,
  MAX_PAGES,
  PLAIN,
  TANSTACK,
  TANSTACK_DB,
  withWholePages,
} from './measure';

export interface StoredList {
  readonly entrant: Entrant;
  readonly size: number;
  readonly site: PostSite;
}

export interface OpenList extends StoredList {
  readonly tab: Tab;
}

export const ENTRANTS = [COLLECTION, GET_LIST, TANSTACK, MAX_PAGES, TANSTACK_DB, PLAIN, FLOOR];

/** Every entrant's list at every size. With whole pages, all of them store the same items. */
export async function storedLists(
  lab: Lab,
  sizes: readonly number[],
  entrants = ENTRANTS,
): Promise<StoredList[]> {
  const lists: StoredList[] = [];
  for (const size of sizes) {
    for (const entrant of entrants.map(withWholePages)) {
      lists.push({ entrant, size, site: await lab.filledSite(entrant, size) });
    }
  }
  return lists;
}

/** Has all the lists on screen at once, each in a tab, so that their samples can alternate. */
export async function whileOpen<T>(
  lab: Lab,
  lists: readonly StoredList[],
  work: (open: OpenList[]) => Promise<T>,
): Promise<T> {
  const open: OpenList[] = [];
  for (const list of lists) {
    const tab = await lab.openTab(list.entrant, list.site);
    await tab.call('openToScreen');
    await tab.call('rest');
    open.push({ ...list, tab });
  }
  const result = await work(open);
  await Promise.all(open.map(({ tab }) => tab.close()));
  return result;
}

export function lookUp<List extends StoredList, Value>(samples: Samples<List, Value>) {
  return ({ name }: Entrant, size: number): Value[] =>
    [...samples].find(([list]) => list.entrant.name === name && list.size === size)?.[1] ?? [];
}
