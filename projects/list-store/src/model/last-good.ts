import { computed, type Signal } from '@angular/core';
import { during, type ListError, toListError } from './list-error';

export interface LastGood<T> {
  readonly value: Signal<T>;
  readonly error: Signal<ListError | null>;
}

/** A computed value that runs application code: while that throws, the last result stays. */
export function lastGood<T>(compute: () => T, initial: T, subject: string): LastGood<T> {
  let value = initial;
  const outcome = computed(() => {
    try {
      value = compute();
      return { value, error: null };
    } catch (thrown) {
      return { value, error: during('items', toListError(thrown, subject)) };
    }
  });
  return { value: computed(() => outcome().value), error: computed(() => outcome().error) };
}
