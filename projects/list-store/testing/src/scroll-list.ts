import type { ListRange } from '@angular/cdk/collections';
import { ApplicationRef } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import type { PagedListWrapper } from 'ngx-list-store';

/**
 * Puts `range` on screen, and resolves with its rows once every page and item that they need has
 * loaded or failed. A reply that the server holds keeps it waiting.
 */
export async function scrollList<T>(
  list: PagedListWrapper<T>,
  range: ListRange,
): Promise<(T | undefined)[]> {
  const application = TestBed.inject(ApplicationRef);
  list.setRange(range);
  // The store starts its work a microtask later, to make one request of a tick's wishes.
  await Promise.resolve();
  await application.whenStable();
  return list.data().slice(range.start, range.end);
}
