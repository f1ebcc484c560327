import type { Locator } from '@playwright/test';

import { whileDrawing } from '../../tools/frame-watch';

/**
 * Scrolls down as a reader would, and returns the id of each post that passes, repeats included, as
 * far as `lastId`.
 */
export function scrollThrough(scroller: Locator, lastId: number): Promise<number[]> {
  return whileDrawing(scroller.page(), scroller.evaluate(scrollInPage, lastId));
}

async function scrollInPage(scroller: Element, lastId: number): Promise<number[]> {
  const STALL_MS = 30_000;
  const seen: number[] = [];
  let progressAt = performance.now();

  /** The posts in view, from the top as far as the first row that has not loaded. */
  function look(): { id: number; top: number }[] {
    const view = scroller.getBoundingClientRect();
    const rows = Array.from(scroller.querySelectorAll('[aria-posinset]'), (row) => ({
      box: row.getBoundingClientRect(),
      id: Number(row.querySelector('a')?.pathname.split('/').at(-1)),
    }))
      .filter(({ box }) => box.bottom > view.top && box.top < view.bottom)
      .map(({ id, box }) => ({ id, top: box.top - view.top }))
      .sort((a, b) => a.top - b.top);
    const unloaded = rows.findIndex(({ id }) => Number.isNaN(id));
    return unloaded < 0 ? rows : rows.slice(0, unloaded);
  }

  while (!seen.includes(lastId)) {
    await new Promise(requestAnimationFrame);
    const rows = look();
    const ids = rows.map(({ id }) => id);
    // The very last post that was seen may have been trashed since.
    const joint = seen.slice(-3).findLast((id) => ids.includes(id));
    const fresh = ids.slice(joint === undefined ? 0 : ids.indexOf(joint) + 1);
    if (fresh.length > 0 && (joint !== undefined || seen.length === 0)) {
      seen.push(...fresh);
      progressAt = performance.now();
      if (!seen.includes(lastId)) scroller.scrollTop += Math.max(0, rows.at(-2)?.top ?? 0);
    } else if (performance.now() - progressAt > STALL_MS) {
      throw new Error(
        `Stuck after ${seen.slice(-3).join()} (${seen.length}), with ${ids.join()} in view.`,
      );
    } else if (joint === undefined && ids.length > 0) {
      // A scroll that reaches the end of the loaded rows can go a few rows too far.
      scroller.scrollTop -= 200;
    }
  }
  return seen.slice(0, seen.indexOf(lastId) + 1);
}
