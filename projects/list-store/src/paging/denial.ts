import { type ListContents, NO_CONTENTS } from '../model/list-contents';
import { during, ListError } from '../model/list-error';

const errors = new WeakMap<object, ListError>();

/** The list after the server has denied a refresh that began at that stamp. */
export function denied(list: ListContents, error: ListError, startedAt: number): ListContents {
  if (list.refreshedAt > startedAt) return list;
  const { type, message, status } = error;
  const denial = { type, message, status };
  return { ...NO_CONTENTS, denial, refreshedAt: startedAt, refreshTime: Date.now(), isStale: true };
}

/** The same object for as long as the denial stands. */
export function errorOfDenial({ denial }: ListContents): ListError | undefined {
  if (denial && !errors.has(denial)) {
    errors.set(denial, during('refresh', new ListError(denial.type, denial.message, denial)));
  }
  return denial && errors.get(denial);
}
