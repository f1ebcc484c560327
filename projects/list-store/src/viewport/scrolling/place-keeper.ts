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
  private readonly navigation: Navigation | undefined;
  private opened: { readonly list: string; readonly entry: string } | undefined;
  /** True for a viewport's first list, and for one that Back or Forward brings. */
  private isReturning = true;

  constructor(
    private readonly places: SavedPlaces,
    private readonly currentPlace: () => Place | undefined,
    window: Window & { navigation?: Navigation },
    signal: AbortSignal,
  ) {
    this.navigation = window.navigation;
    window.addEventListener('popstate', () => (this.isReturning = true), { signal });
    const onLeave = () => {
      this.save(this.entry);
      places.write();
    };
    window.addEventListener('pagehide', onLeave, { signal });
    this.navigation?.addEventListener(
      'currententrychange',
      (event) => this.save((event as Event & { from: HistoryEntry }).from.key),
      { signal },
    );
  }

  /** Returns the place to show the list at, if it is not the top. */
  open(list: string): Place | undefined {
    const place = this.isReturning ? this.places.get(this.entry + list) : undefined;
    this.opened = { list, entry: this.entry };
    this.isReturning = false;
    return place;
  }

  /** Call it while the list still shows. */
  close(): void {
    // By now a router has gone on to the next entry.
    if (this.opened) this.save(this.opened.entry);
    this.opened = undefined;
  }

  private get entry(): string {
    return this.navigation?.currentEntry?.key ?? '';
  }

  private save(entry: string): void {
    if (this.opened) this.places.set(entry + this.opened.list, this.currentPlace());
  }
}
