import { type ListContents, NO_CONTENTS } from '../model/list-contents';
import { during, type ErrorFacts, ListError } from '../model/list-error';

const errors = new WeakMap<object, ListError>();

/** The list after the server has denied a refresh that began at that stamp. */
export function denied(list: ListContents, error: ListError, startedAt: number): ListContents {
  if (list.refreshedAt > startedAt) return list;
  const denial = factsOf(error);
  return { ...NO_CONTENTS, denial, refreshedAt: startedAt, refreshTime: Date.now(), isStale: true };
}

/** The same object for as long as the denial stands. */
export function errorOfDenial({ denial }: ListContents): ListError | undefined {
  if (denial && !errors.has(denial)) {
    errors.set(denial, refreshErrorOf(denial));
  }
  return denial && errors.get(denial);
}

export function factsOf({ type, message, status }: ListError): ErrorFacts {
  return { type, message, status };
}

export function refreshErrorOf(facts: ErrorFacts): ListError {
  return during('refresh', new ListError(facts.type, facts.message, facts));
}
