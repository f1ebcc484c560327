import { inject, NgZone, PendingTasks } from '@angular/core';
import { Clock } from '../model/clock';
import type { Runtime } from '../model/runtime';

export function injectRuntime(): Runtime {
  const zone = inject(NgZone);
  const pendingTasks = inject(PendingTasks);
  return {
    clock: new Clock(),
    after(ms, callback) {
      const timer = zone.runOutsideAngular(() => setTimeout(callback, ms));
      return () => clearTimeout(timer);
    },
    every(ms, callback) {
      const timer = zone.runOutsideAngular(() => setInterval(callback, ms));
      return () => clearInterval(timer);
    },
    hold: () => pendingTasks.add(),
  };
}
