import type { ChangedItem } from '../changes/item-layers';
import { changesMeta, moveOf } from '../changes/membership';
import { type Definition, entryOf } from '../items/collection-definition';
import type { Entry } from '../model/entry-chunk';

/** A row that shows above the server's. The latest created is first, and then the latest changed. */
export interface Lead {
  readonly entry: Entry;
  readonly createdAt: number;
  readonly changedAt: number;
}

/** How an id's row in one list differs from the server's. */
export interface Placement {
  /** It has no row where the server lists it. */
  readonly isAbsent?: boolean;
  /** For a list that would have no row for it otherwise. */
  readonly lead?: Lead;
  /** What its entry has in the place of the server's fields. */
  readonly fields?: Pick<Entry, 'meta'>;
}

export const ABSENT: Placement = { isAbsent: true };

/** Undefined if there is no difference. Throws what the definition's functions throw. */
export function placementOf(
  { id, shown, isDeleted, transitions, createdAt = 0, changedAt }: ChangedItem,
  isLocal: boolean,
  definition: Definition,
  params: unknown,
): Placement | undefined {
  if (isDeleted) return ABSENT;
  if (shown === undefined) return undefined;
  const lead = () => ({ entry: entryOf(definition, id, shown, 0), createdAt, changedAt });
  if (isLocal) {
    const belongs = !definition.belongsTo || definition.belongsTo(shown, params);
    return belongs ? { ...ABSENT, lead: lead() } : ABSENT;
  }
  const move = transitions.map((it) => moveOf(definition, params, it)).find(Boolean);
  if (move === 'leaves') return ABSENT;
  const hasNewMeta = transitions.some((it) => changesMeta(definition, it));
  const fields = hasNewMeta ? { meta: definition.metaOf?.(shown) } : undefined;
  return move ? { fields, lead: lead() } : fields && { fields };
}

/** What is left of the server's entry. */
export function placed(entry: Entry, placement: Placement | undefined): Entry | [] {
  if (placement?.isAbsent) return [];
  return placement?.fields ? { ...entry, ...placement.fields } : entry;
}
