import { computed, inject, Injector, runInInjectionContext, signal } from '@angular/core';
import { accountNameOf, NO_ACCOUNT, VISITOR } from '../model/account';
import { advised } from '../model/development';
import type { Runtime } from '../model/runtime';
import type { ListStoreOptions } from './list-store-options';

/** Reads the `account` option. Create it in an injection context. */
export class AccountOption {
  readonly #injector = inject(Injector);
  readonly #isStarted = signal(false);

  /** Undefined while it is not known. */
  readonly name = computed(() => {
    const { given } = this;
    if (typeof given !== 'function') return given === undefined ? NO_ACCOUNT : accountNameOf(given);
    if (!this.#isStarted()) return undefined;
    try {
      return nameOf(runInInjectionContext(this.#injector, given));
    } catch (error) {
      this.runtime.report(error);
      return undefined;
    }
  });

  constructor(
    private readonly given: ListStoreOptions['account'],
    private readonly runtime: Runtime,
  ) {}

  /** Call it once the store exists. The services that the function injects may use the store. */
  start(): void {
    try {
      if (typeof this.given === 'function') runInInjectionContext(this.#injector, this.given);
    } catch {
      // `name` meets it too.
    }
    this.#isStarted.set(true);
  }
}

function nameOf(id: unknown): string | undefined {
  if (id === undefined) return undefined;
  if (id === null) return VISITOR;
  if ((typeof id === 'string' && id !== '') || Number.isSafeInteger(id)) {
    return accountNameOf(id as string | number);
  }
  const shown =
    typeof id === 'number' ? id : id === '' ? 'empty text' : `a value of type ${typeof id}`;
  const advice =
    ngDevMode && "Return the user's id, null for a visitor, or undefined while that is not known.";
  throw new TypeError(advised(`The account function gave ${shown}.`, advice));
}
