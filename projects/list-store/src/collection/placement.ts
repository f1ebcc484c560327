import type { Intended } from '../changes/intents';
import { changesEntry, moveOf, type Transition } from '../changes/membership';
import { type Definition, entryOf, orderOf } from '../items/collection-definition';
import type { Entry } from '../model/entry-chunk';
import type { EntryList } from '../model/entry-list';
import type { ListContents } from '../model/list-contents';
import { type Order, placesAmong } from '../model/placing';
import { isSameValue } from '../model/plain-value';
import type { IdKey } from '../model/remote-id';

/** How an id's row in one list differs from the server's. */
export interface Placement {
  /** It has no row, if the list was last refreshed before this stamp. */
  readonly hidesUntil?: number;
  /** What its row has, if it has changed or the list is to show it. */
  readonly entry?: Entry;
  /** It has a row though the list lacks the id, if the list was last refreshed after this stamp. */
  readonly showsFrom?: number;
  /** The server's entry does not count. */
  readonly isLocal?: boolean;
}

export interface PlacedList {
  readonly key: string;
  readonly definition: Definition;
  readonly params: unknown;
}

const ABSENT: Placement = { hidesUntil: Infinity };

/** Undefined if there is no difference. Throws what the definition's functions throw. */
export function placementOf(
  intended: Intended,
  confirmed: unknown,
  list: PlacedList,
): Placement | undefined {
  const { id, intents } = intended;
  const hidesUntil = Math.max(...intents.map((it) => it.hidesUntil ?? 0));
  if (hidesUntil === Infinity) return ABSENT;
  try {
    const placement = shownPlacementOf(intended, confirmed, list);
    return hidesUntil > 0 ? { hidesUntil, ...placement } : placement;
  } catch (error) {
    if (!intents.some((it) => it.isOfOtherShape)) throw error;
    // A draft that the definition's functions cannot read shows in every list, to be reached.
    const placedAt = intents.find((it) => it.isNew)?.madeAt;
    if (placedAt === undefined) return undefined;
    return { entry: { id, seenAt: 0, placedAt }, showsFrom: 0, isLocal: true };
  }
}

function shownPlacementOf(
  { id, intents, shown }: Intended,
  confirmed: unknown,
  { key, definition, params }: PlacedList,
): Placement | undefined {
  const [first] = intents;
  if (shown === undefined || !first || first.source === 'hide') return undefined;
  const entry = () => ({ ...entryOf(definition, id, shown, 0), placedAt: first.madeAt });
  const belongs = () => !definition.belongsTo || definition.belongsTo(shown, params);
  if (intents.some((it) => it.isNew)) {
    return belongs() ? { entry: entry(), showsFrom: 0, isLocal: true } : ABSENT;
  }
  // A list may know the item as the user saw it, or as it is now.
  const transitions: Transition[] = [...new Set([...intents.map((it) => it.base), confirmed])]
    .filter((before) => before !== undefined)
    .map((before) => ({ before, after: shown }));
  if (intents.some((it) => it.isMissing))
    transitions.push({ before: shown, after: shown, wasLocal: true });
  const move = transitions.map((it) => moveOf(definition, params, it)).find(Boolean);
  if (move) return move === 'leaves' ? ABSENT : { entry: entry(), showsFrom: 0 };
  const order = orderOf(definition, params);
  const isEdited = transitions.some((it) => changesEntry(definition, it, order));
  const isKept = intents.some((it) => it.keptIn?.includes(key)) && belongs();
  if (!isKept && !isEdited) return undefined;
  const isMoved =
    transitions.some(({ before }) => order?.(entryOf(definition, id, before, 0), entry())) &&
    definition.belongsTo?.(shown, params);
  // A row that is only kept needs a place once a later refresh may have taken it away.
  const showsFrom = isMoved ? 0 : isKept ? first.madeAt : undefined;
  return { entry: entry(), showsFrom };
}

/** The entries with these placements, which `entries` does not have yet. */
export function withPlacements(
  list: ListContents,
  entries: EntryList,
  placements: Iterable<readonly [IdKey, Placement | undefined]>,
  order: Order | undefined,
): EntryList {
  const [arriving, edited, leaving]: [Entry[], Entry[], IdKey[]] = [[], [], []];
  for (const [key, placement] of placements) {
    const { entry, hidesUntil = 0, showsFrom = Infinity, isLocal } = placement ?? {};
    const listed = isLocal ? undefined : list.entries.find(key);
    const isHidden = hidesUntil > list.refreshedAt;
    if (listed && !isHidden && !(entry && order?.(listed, entry))) {
      const isEdited = entry?.meta !== undefined && !isSameValue(entry.meta, listed.meta);
      if (isEdited) edited.push({ ...listed, meta: entry.meta });
      continue;
    }
    leaving.push(key);
    if (entry && !isHidden && (listed ?? showsFrom <= list.refreshedAt)) arriving.push(entry);
  }
  const rest = entries.updated(edited);
  const kept = rest.without(rest.placesOf(leaving));
  // Two tabs may create items at the same stamp, and must still show them in one order.
  arriving.sort((a, b) => (String(a.id) < String(b.id) ? -1 : 1));
  // The user's own row shows at the edge of the known ones, if it sorts beyond them.
  return kept.with(placesAmong({ entries: kept, isComplete: true }, arriving, order));
}
