import type { ChangedItem } from '../changes/item-layers';
import { changesMeta, moveOf } from '../changes/membership';
import { type Definition, entryOf } from '../items/collection-definition';
import type { Entry } from '../model/entry-chunk';
import type { ListContents } from '../model/list-contents';
import { findEntry } from '../paging/list-edits';

/** A row that shows above the server's. The latest created is first, and then the latest changed. */
export interface Lead {
  readonly entry: Entry;
  readonly createdAt: number;
  readonly changedAt: number;
}

/** What becomes of the server's entry: it has no row, or other fields. */
export type EntryEdit = 'absent' | Pick<Entry, 'meta'>;

/** How an id's row in one list differs from the server's. */
export interface Placement {
  readonly edit?: EntryEdit;
  /** For a list that would have no row for it otherwise. */
  readonly lead?: Lead;
  /** The lead counts only once a later refresh may have taken the row away. */
  readonly isSpare?: boolean;
}

export interface PlacedList {
  readonly key: string;
  readonly definition: Definition;
  readonly params: unknown;
}

export const ABSENT: Placement = { edit: 'absent' };

/** Undefined if there is no difference. Throws what the definition's functions throw. */
export function placementOf(
  { id, shown, isDeleted, transitions, keptIn, createdAt = 0, changedAt }: ChangedItem,
  isLocal: boolean,
  { key, definition, params }: PlacedList,
): Placement | undefined {
  if (isDeleted) return ABSENT;
  if (shown === undefined) return undefined;
  const lead = () => ({ entry: entryOf(definition, id, shown, 0), createdAt, changedAt });
  const belongs = () => !definition.belongsTo || definition.belongsTo(shown, params);
  if (isLocal) return belongs() ? { ...ABSENT, lead: lead() } : ABSENT;
  const move = transitions.map((it) => moveOf(definition, params, it)).find(Boolean);
  if (move === 'leaves') return ABSENT;
  const hasNewMeta = transitions.some((it) => changesMeta(definition, it));
  const edit = hasNewMeta ? { meta: definition.metaOf?.(shown) } : undefined;
  const isKept = keptIn.includes(key) && belongs();
  return move || isKept ? { edit, lead: lead(), isSpare: !move } : edit && { edit };
}

/** For an item that the definition's functions cannot read. A draft shows in every list, to be reached. */
export function plainPlacementOf(
  { id, createdAt = 0, changedAt }: ChangedItem,
  isLocal: boolean,
): Placement | undefined {
  return isLocal
    ? { ...ABSENT, lead: { entry: { id, seenAt: 0 }, createdAt, changedAt } }
    : undefined;
}

/** The lead, if the list is to show it. */
export function leadIn(
  list: ListContents,
  { lead, edit, isSpare }: Placement = {},
): Lead | undefined {
  if (!lead || (isSpare && list.refreshedAt < lead.changedAt)) return undefined;
  return edit === 'absent' || !findEntry(list, lead.entry.id) ? lead : undefined;
}

export function edited(entry: Entry, edit: EntryEdit | undefined): Entry | [] {
  return edit === 'absent' ? [] : edit ? { ...entry, ...edit } : entry;
}
