import { type IdKey, idKey, type RemoteId } from '../model/remote-id';

/** The items that one list or `ItemRef` needs, most urgent first. */
export interface Want {
  readonly ids: readonly RemoteId[];
  /** How many of them are on screen. */
  readonly visible: number;
  /** No one is looking, so they wait for all others. */
  readonly isBackground?: boolean;
  /** It wants whole items, and those that were last checked before this stamp to be checked. */
  readonly freshSince?: number;
}

export interface Wanted {
  readonly id: RemoteId;
  /** How many consumers want it: in all, on screen, in the background, and whole. */
  count: number;
  visibleCount: number;
  backgroundCount: number;
  wholeCount: number;
  /** A copy that was last checked before this stamp is to be checked. */
  freshSince: number;
}

/** What all the consumers of a type need. A change to one's needs costs only what that one has. */
export class ItemDemand {
  readonly all = new Map<IdKey, Wanted>();
  /** The wanted ids that may need work, in the order in which they were last wanted. */
  readonly open = new Set<IdKey>();
  readonly #wants = new Map<object, Want>();

  of(consumer: object): Want | undefined {
    return this.#wants.get(consumer);
  }

  /** Gives the ids that no one wants any more. */
  set(consumer: object, want: Want | undefined): IdKey[] {
    const old = this.#wants.get(consumer);
    if (want) this.#wants.set(consumer, want);
    else this.#wants.delete(consumer);
    want?.ids.forEach((id, at) => {
      const key = idKey(id);
      const wanted = this.all.get(key) ?? {
        id,
        count: 0,
        visibleCount: 0,
        backgroundCount: 0,
        wholeCount: 0,
        freshSince: 0,
      };
      if (tally(wanted, want, at, 1) === 1) this.all.set(key, wanted);
      wanted.freshSince = Math.max(wanted.freshSince, want.freshSince ?? 0);
      if (this.open.delete(key) || wanted.count === 1 || wanted.wholeCount > 0) this.open.add(key);
    });
    return (old?.ids ?? []).map(idKey).filter((key, at) => {
      if (tally(this.all.get(key) as Wanted, old as Want, at, -1) > 0) return false;
      this.open.delete(key);
      return this.all.delete(key);
    });
  }

  /** Something has happened to the id. False if no one wants it. */
  reopen(key: IdKey): boolean {
    if (this.all.has(key)) this.open.add(key);
    return this.all.has(key);
  }
}

/** Adds or takes away one consumer, which has the id at that place. Gives how many are left. */
function tally(wanted: Wanted, want: Want, at: number, by: 1 | -1): number {
  if (at < want.visible) wanted.visibleCount += by;
  if (want.isBackground) wanted.backgroundCount += by;
  if (want.freshSince !== undefined) wanted.wholeCount += by;
  return (wanted.count += by);
}
