import { DOCUMENT } from '@angular/core';
import type { Lease } from '../reading/lease';

/** Empty on a server. On plain http it has neither `locks` nor `storage`. */
export function navigatorOf({ socket }: Lease): Partial<Navigator> {
  return socket.store.injector.get(DOCUMENT).defaultView?.navigator ?? {};
}
