import {
  EnvironmentInjector,
  ErrorHandler,
  inject,
  NgZone,
  PendingTasks,
  untracked,
} from '@angular/core';
import { Clock } from '../model/clock';
import type { Runtime } from '../model/runtime';

export function injectRuntime(): Runtime {
  const zone = inject(NgZone);
  const pendingTasks = inject(PendingTasks);
  const injector = inject(EnvironmentInjector);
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
    report(error) {
      // It is looked up late, as an application's handler may inject the store.
      const handle = () => injector.get(ErrorHandler, new ErrorHandler()).handleError(error);
      if (!injector.destroyed) untracked(handle);
    },
  };
}
