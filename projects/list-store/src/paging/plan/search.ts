import type { ListContents } from '../../model/list-contents';
import { checkedCount, runHolding, uncheckedCount, withUnchecked } from '../join/runs';
import { sliceAt } from '../read/by-offset';
import type { Slice } from '../slice';
import type { Target } from './target';

/** A run's edge or an unchecked entry, whose offset on the server is to be found. */
export interface Sought {
  /** Where the list expects it. Undefined once it has been passed or checked, or has left. */
  offset(): number | undefined;
  /** How many offsets before it a slice should begin. */
  readonly lead: number;
  /** How many known entries lie around it. */
  readonly length: number;
  /** It is known to lie past this offset. */
  readonly floor: number;
  /** For an edge: reads across it. */
  readonly readAcross?: () => Promise<Slice>;
}

const GUESSES_BACK = 7;
const GUESSES_ON = 4;

/** Finds where known ids have gone: by the hint, the change in `total`, and strides to both sides. */
export class Search {
  /** The lowest offset at which a slice has had no known id. The planner halves the way to it. */
  ceiling = Infinity;
  /** The guesses since entries were last checked. To repeat one would be to go round in a circle. */
  #tried = { checked: -1, offsets: new Set<number>() };

  constructor(private readonly target: Target) {}

  /** False if no slice came nearer to it. */
  async find(sought: Sought): Promise<boolean> {
    const { target } = this;
    const isEdge = sought.readAcross !== undefined;
    let { readAcross } = sought;
    for (const at of this.#guesses(sought)) {
      const slice = await (readAcross?.() ?? sliceAt(target, at, at - sought.lead));
      readAcross = undefined;
      const [expected, unchecked] = [sought.offset(), uncheckedCount(target.list)];
      if (!this.lay(slice, at)) continue;
      if (isEdge) target.edit((list) => this.#cutAfter(list, slice));
      // It is nearer if it is now expected elsewhere. An entry also moves by the new ids laid above it.
      const moved = Math.abs((sought.offset() ?? Infinity) - (expected ?? -Infinity));
      if (moved > (isEdge ? 0 : target.slots.size)) return true;
      if (!isEdge && uncheckedCount(target.list) < unchecked) return true;
    }
    return false;
  }

  /** Reads the slice at an offset where the list has a hole, or is to be halved. */
  async probe(at: number, from: number, mayLand: boolean): Promise<void> {
    const { target } = this;
    const slice = await sliceAt(target, at, from);
    const [checked, expected] = [checkedCount(target.list), target.list.entries.length];
    // A slice that changes nothing lies in an island that was laid in the wrong order.
    const isIdle =
      this.lay(slice, at, mayLand) &&
      checkedCount(target.list) === checked &&
      target.list.entries.length === expected;
    if (isIdle) this.ceiling = Math.min(this.ceiling, at);
  }

  /** Lays the slice that was read for the offset `at`, or notes that it has missed. */
  lay(slice: Slice, at: number, mayLand = false): boolean {
    const { before, after } = slice;
    const isLaid = this.target.lay(slice, mayLand);
    if (!isLaid) this.ceiling = Math.min(this.ceiling, before.is === 'offset' ? before.at : at);
    else if (after.is !== 'offset' || after.at > this.ceiling) this.ceiling = Infinity;
    return isLaid;
  }

  /** A run is not believed past an offset that has missed. Its rest becomes unchecked. */
  #cutAfter(list: ListContents, { entries }: Slice): ListContents {
    const end = (list.entries.placesOf(entries.slice(-1).map(({ id }) => id))[0] ?? -1) + 1;
    const run = runHolding(list, end - 1);
    const isTooLong = run?.after.is === 'offset' && run.after.at > this.ceiling && end < run.end;
    return isTooLong ? withUnchecked(list, { start: end, end: run.end }) : list;
  }

  *#guesses(sought: Sought): Generator<number> {
    const { target } = this;
    const hint = sought.offset() ?? 0;
    const checked = checkedCount(target.list);
    if (checked !== this.#tried.checked) this.#tried = { checked, offsets: new Set() };
    const { offsets } = this.#tried;
    if (sought.readAcross) yield hint;
    for (const shift of this.#shifts(sought)) {
      // No id lies past the total. If a run's edge does, the total is false.
      const last = Math.max((target.list.total ?? Infinity) - 1, sought.readAcross ? hint : 0);
      const at = Math.max(sought.floor, Math.min(hint + shift, last));
      const isNew = !offsets.has(at) && !(sought.readAcross && at === hint);
      offsets.add(at);
      if (isNew) yield at;
    }
  }

  *#shifts({ length, readAcross }: Sought): Generator<number> {
    const { target } = this;
    const { size, overlap } = target.slots;
    if (!readAcross && Math.abs(target.drift) > size / 2) yield target.drift;
    yield 0;
    // The page that has missed may have brought a new total.
    if (Math.abs(target.drift) > overlap / 2) yield target.drift;
    for (let k = 0; k < GUESSES_BACK; k++) {
      yield -Math.ceil(size / 2) * 2 ** k;
      // Going on, there is no known id to stop at, so no stride may be longer than the known ones are.
      if (k < GUESSES_ON) yield (k + 1) * Math.max(1, length + size - 2 * overlap);
    }
  }
}
