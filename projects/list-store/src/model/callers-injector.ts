import { inject, Injector } from '@angular/core';
import { advised } from './development';

/** For what ends with its caller. Throws outside an injection context. */
export function callersInjector(caller: string): Injector {
  try {
    return inject(Injector);
  } catch (cause) {
    const advice =
      ngDevMode && 'Call it in a constructor or a field initialiser, or pass it a DestroyRef.';
    throw new Error(advised(`${caller} cannot tell when to clean up.`, advice), { cause });
  }
}
