import { positionKey } from '../../model/row-source';
import type { ListGeometry } from './list-geometry';
import type { Place, SavedPlaces } from './saved-places';

interface HistoryEntry {
  readonly key: string;
}

/** The part of the Navigation API that names history entries. */
type Navigation = EventTarget & { readonly currentEntry: HistoryEntry | null };

/**
 * Saves one viewport's place under its list and history entry, so that Back and a reload find it
 * and a link does not. Where entries have no names, the list alone names the place.
 */
export class PlaceKeeper {
  readonly #navigation: Navigation | undefined;
  #opened: { readonly list: string; readonly entry: string } | undefined;
  /** True for a viewport's first list, and for one that Back or Forward brings. */
  #isReturning = true;

  constructor(
    private readonly places: SavedPlaces,
    private readonly currentPlace: () => Place | undefined,
    window: Window & { navigation?: Navigation },
    signal: AbortSignal,
  ) {
    this.#navigation = window.navigation;
    window.addEventListener('popstate', () => (this.#isReturning = true), { signal });
    const onLeave = () => {
      this.#save(this.#entry);
      places.write();
    };
    window.addEventListener('pagehide', onLeave, { signal });
    this.#navigation?.addEventListener(
      'currententrychange',
      (event) => this.#save((event as Event & { from: HistoryEntry }).from.key),
      { signal },
    );
  }

  /** Returns the place to show the list at, if it is not the top. */
  open(list: string): Place | undefined {
    const place = this.#isReturning ? this.places.get(this.#entry + list) : undefined;
    this.#opened = { list, entry: this.#entry };
    this.#isReturning = false;
    return place;
  }

  /** Call it while the list still shows. */
  close(): void {
    // If a router has gone on to the next entry, the place was saved then. The page may have moved since.
    if (this.#opened?.entry === this.#entry) this.#save(this.#entry);
    this.#opened = undefined;
  }

  get #entry(): string {
    return this.#navigation?.currentEntry?.key ?? '';
  }

  #save(entry: string): void {
    if (this.#opened) this.places.set(entry + this.#opened.list, this.currentPlace());
  }
}

/** Undefined where a list starts anyway, and for one that is out of view. */
export function placeOf(geometry: ListGeometry, scrollTop: number | undefined): Place | undefined {
  const { rows, anchor } = geometry;
  const isAtStart = 'edge' in anchor && anchor.edge === (rows.isReversed ? 'bottom' : 'top');
  const isPageMoved = !rows.isReversed && Boolean(scrollTop);
  if (!geometry.isInView || rows.length === 0 || (isAtStart && !isPageMoved)) return undefined;
  const { index, offset } = geometry.anchorOn(geometry.anchorIndex);
  const position = rows.positionAt(index) ?? 0;
  const key = rows.keyAt(index);
  if (scrollTop !== undefined) return [key, offset, position, scrollTop];
  return rows.indexOfKey(positionKey(position)) === index ? [key, offset, position] : [key, offset];
}
