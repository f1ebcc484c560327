import { untracked } from '@angular/core';
import type { Outbox } from 'ngx-list-store/outbox';

/** Ends the pause after a failure. Unlike `retry()`, it leaves refused writes to the user. */
export function resume<Item>(outbox: Outbox<Item, number>): void {
  const failed = untracked(outbox.writes).find(({ state, error }) => state === 'waiting' && error);
  // If the disk fails, the outbox goes on trying by itself.
  if (failed) outbox.retry(failed.key).catch(() => undefined);
}
