import { DestroyRef, DOCUMENT, inject, Injectable } from '@angular/core';
import type { RowKey } from '../../model/paged-list';

/**
 * A row, the pixels from its top to the top of the view, its place among the items, and the offset
 * of a page that the list scrolls with.
 */
export type Place = readonly [key: RowKey, offset: number, position?: number, scrollTop?: number];

const STORAGE_KEY = 'ngx-list-store:places';
const MAX_PLACES = 100;

/** Scroll positions by name. They are in memory, and in `sessionStorage` once the page is left. */
@Injectable({ providedIn: 'root' })
export class SavedPlaces {
  readonly #window = inject(DOCUMENT).defaultView;
  #places: Map<unknown, unknown> | undefined;
  #isChanged = false;

  constructor() {
    const write = () => this.write();
    this.#window?.addEventListener('pagehide', write);
    inject(DestroyRef).onDestroy(() => this.#window?.removeEventListener('pagehide', write));
  }

  get(name: string): Place | undefined {
    const place = this.#read().get(hashOf(name));
    return Array.isArray(place) && Number.isFinite(place[1])
      ? (place as [RowKey, number])
      : undefined;
  }

  set(name: string, place: Place | undefined): void {
    const places = this.#read();
    places.delete(hashOf(name));
    if (place) places.set(hashOf(name), place);
    if (places.size > MAX_PLACES) places.delete(places.keys().next().value);
    this.#isChanged = true;
  }

  #read(): Map<unknown, unknown> {
    try {
      this.#places ??= new Map(
        JSON.parse(this.#window?.sessionStorage.getItem(STORAGE_KEY) ?? '[]') as [],
      );
    } catch {
      this.#places = new Map();
    }
    return this.#places;
  }

  write(): void {
    if (!this.#isChanged) return;
    try {
      this.#window?.sessionStorage.setItem(STORAGE_KEY, JSON.stringify([...this.#read()]));
    } catch {
      // Storage is denied or full: after a reload the lists start at the top.
    }
  }
}

/** A list's key holds the user's search text, which must not stay behind after sign-out. */
function hashOf(text: string): number {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 16777619);
  return hash;
}
