import { inject, NgZone, PendingTasks } from '@angular/core';
import type { Runtime } from '../model/runtime';

export function injectRuntime(): Runtime {
  const zone = inject(NgZone);
  const pendingTasks = inject(PendingTasks);
  let last = 0;
  return {
    stamp: () => (last = Math.max(Date.now(), last + 0.001)),
    after(ms, callback) {
      const timer = zone.runOutsideAngular(() => setTimeout(callback, ms));
      return () => clearTimeout(timer);
    },
    hold: () => pendingTasks.add(),
  };
}
