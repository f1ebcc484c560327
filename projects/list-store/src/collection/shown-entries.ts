import { computed } from '@angular/core';
import type { EntryChunk } from '../model/entry-chunk';
import { EntryList } from '../model/entry-list';
import type { ListContents } from '../model/list-contents';
import { isSameValue } from '../model/plain-value';
import { type IdKey, idKey } from '../model/remote-id';
import type { CollectionItems } from './collection-items';
import { EditedChunks } from './edited-chunks';
import { LeadingChunks } from './leading-chunks';
import {
  ABSENT,
  edited,
  type Lead,
  leadIn,
  type PlacedList,
  type Placement,
  placementOf,
  plainPlacementOf,
} from './placement';

type Items = Pick<CollectionItems, 'layers' | 'locals' | 'updates' | 'waiting' | 'hidden'>;

/**
 * A list's entries with all that is not the server's laid over them: local items, pending updates,
 * the outbox's writes and hidden ids. The list itself is untouched, so its offsets hold.
 */
export class ShownEntries {
  private readonly placements = new Map<IdKey, Placement>();
  private readonly leadingChunks = new LeadingChunks();
  private readonly editedChunks = new EditedChunks();
  private leading: readonly EntryChunk[] = [];
  /** What the placements were last worked out from. */
  private seen: { list?: ListContents; others?: object; count: number } = { count: 0 };

  private readonly hidden = computed(
    () => {
      const { hidden, locals } = this.items;
      return hidden.in(this.list()).map((id) => idKey(locals.resolve(id)));
    },
    { equal: isSameValue },
  );

  /** A new object whenever something other than a write of the outbox may move a row. */
  private readonly others = computed(() => {
    this.items.updates.changes.track();
    this.items.locals.records();
    return { hidden: new Set(this.hidden()) };
  });

  constructor(
    private readonly items: Items,
    private readonly query: PlacedList,
    private readonly list: () => ListContents,
  ) {}

  /** Tracked. Throws what the definition's functions throw, and can then be called again. */
  now(): EntryList {
    const { layers, waiting } = this.items;
    const [list, others] = [this.list(), this.others()];
    const { count, keys: written } = waiting.changedSince(this.seen.count);
    const keys =
      written?.length && others === this.seen.others
        ? written
        : new Set([...this.placements.keys(), ...layers.changedKeys(), ...others.hidden]);
    const news = new Map<IdKey, Placement | undefined>();
    for (const key of keys) {
      const placement = others.hidden.has(key) ? ABSENT : this.placementOf(key);
      if (!isSameValue(placement, this.placements.get(key))) news.set(key, placement);
    }

    let hasNewLeads = list !== this.seen.list || (news.size > 0 && list.pinned.length > 0);
    for (const [key, placement] of news) {
      hasNewLeads ||= Boolean(leadIn(list, placement) ?? leadIn(list, this.placements.get(key)));
      this.editedChunks.set(key, placement?.edit);
      if (placement) this.placements.set(key, placement);
      else this.placements.delete(key);
    }
    this.seen = { list, others, count };
    if (hasNewLeads || keys !== written) this.leading = this.leadingChunks.of(this.leadsOf(list));
    const rest = this.editedChunks.of(list.entries);
    const isUntouched = this.leading.length === 0 && rest === list.entries.chunks;
    return isUntouched ? list.entries : new EntryList([...this.leading, ...rest]);
  }

  private placementOf(key: IdKey): Placement | undefined {
    const { layers } = this.items;
    const item = layers.changed(key);
    try {
      return item && placementOf(item, layers.isLocal(key), this.query);
    } catch (cause) {
      if (!item || !layers.isOfOtherShape(key)) throw cause;
      return plainPlacementOf(item, layers.isLocal(key));
    }
  }

  private leadsOf(list: ListContents): Lead[] {
    const leads: Lead[] = [];
    for (const placement of this.placements.values()) {
      const lead = leadIn(list, placement);
      if (lead) leads.push(lead);
    }
    const promotions = this.items.locals.promotions();
    list.pinned
      .flatMap((entry) => edited(entry, this.placements.get(idKey(entry.id))?.edit))
      .forEach((entry, index) => {
        leads.push({
          entry,
          createdAt: promotions.to(entry.id)?.createdAt ?? 0,
          changedAt: -index,
        });
      });
    return leads;
  }
}
