import { isOutage } from '../model/failure';
import type { ListError } from '../model/list-error';
import type { RemoteId } from '../model/remote-id';

export interface Failure {
  readonly ids: readonly RemoteId[];
  readonly error: ListError;
}

/** Ids that are tried alone, to tell a bad id from a bad server. */
const TRIALS = 4;

/**
 * Finds the ids that made a batch fail, and fetches the others. `attempt` gives the error, if any.
 * It asks at most twice for each id, and only a few times in all if the server refuses every one.
 */
export async function splitBatch(
  batch: Failure,
  attempt: (ids: readonly RemoteId[]) => Promise<ListError | undefined>,
): Promise<Failure[]> {
  const failures: Failure[] = [];
  let outage: ListError | undefined;
  const halve = async (ids: readonly RemoteId[]): Promise<boolean> => {
    const error = outage ?? (await attempt(ids));
    if (!error) return true;
    if (isOutage(error)) outage = error;
    if (outage || ids.length === 1) failures.push({ ids, error });
    else for (const half of halvesOf(ids)) await halve(half);
    return false;
  };

  const rest = [...batch.ids];
  for (let trials = 0; trials < TRIALS && rest.length > 0; trials++) {
    // At random, so that a retry does not meet the same bad ids.
    const place = trials === 0 ? 0 : Math.floor(Math.random() * rest.length);
    if (!(await halve(rest.splice(place, 1)))) continue;
    // With no failure yet, the bad id is among the rest, so to ask for all of it is in vain.
    const parts = failures.length > 0 ? [rest] : halvesOf(rest);
    for (const part of parts) if (part.length > 0) await halve(part);
    return failures;
  }
  return rest.length > 0 ? [...failures, { ids: rest, error: outage ?? batch.error }] : failures;
}

function halvesOf(ids: readonly RemoteId[]): (readonly RemoteId[])[] {
  const middle = Math.ceil(ids.length / 2);
  return [ids.slice(0, middle), ids.slice(middle)];
}
