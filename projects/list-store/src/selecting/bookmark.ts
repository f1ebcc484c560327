import type { EntryList } from '../model/entry-list';
import type { RemoteId } from '../model/remote-id';

/** If more entries than these go in a row, the list may only have forgotten them. */
const MAX_GONE = 100;

/** A place in a list that changes. If its id leaves or moves, the nearest that has stayed takes over. */
export class Bookmark {
  /** The ids that it has been on, and those that it has passed over. */
  readonly passed: RemoteId[] = [];

  /** `step` is the side on which to look for an heir. */
  constructor(
    private entries: EntryList,
    private index: number,
    private readonly step: 1 | -1,
  ) {}

  /** -1 once the place is lost. */
  indexIn(entries: EntryList): number {
    if (entries !== this.entries && this.index >= 0) this.index = this.#heirIn(entries);
    this.entries = entries;
    return this.index;
  }

  #heirIn(now: EntryList): number {
    const before = this.entries;
    const indexNow = (index: number) => {
      const id = before.at(index)?.id;
      return id === undefined ? -1 : now.indexOf(id);
    };
    for (let index = this.index; Math.abs(index - this.index) <= MAX_GONE; index += this.step) {
      const id = before.at(index)?.id;
      if (id === undefined) break;
      const [above = -1, at = -1, below = -1] = [index - 1, index, index + 1].map(indexNow);
      const hasMoved = above > at || (below >= 0 && below < at);
      if (at >= 0 && !hasMoved) return at;
      this.passed.push(id);
    }
    return -1;
  }
}
