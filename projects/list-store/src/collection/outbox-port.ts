import type { Injector } from '@angular/core';
import { isPassing } from '../model/list-error';
import { firstValue, request } from '../paging/request';
import { commit } from '../storage/change-operations';
import type { CollectionItems } from './collection-items';

/**
 * What `ngx-list-store/outbox` needs from the core. It is a bundle of its own, and could import
 * these only if they were public. So each collection carries them, outside its type.
 */
export interface OutboxPort {
  readonly items: CollectionItems;
  readonly injector: Injector;
  readonly commit: typeof commit;
  readonly request: typeof request;
  readonly firstValue: typeof firstValue;
  readonly isPassing: typeof isPassing;
}

export function outboxPortOf(items: CollectionItems, injector: Injector): OutboxPort {
  return { items, injector, commit, request, firstValue, isPassing };
}
