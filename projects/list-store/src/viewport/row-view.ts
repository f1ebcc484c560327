import type { TemplateRef } from '@angular/core';
import { advised } from '../model/development';
import type { RowKey } from '../model/paged-list';
import { fieldsOf } from '../model/plain-value';
import { positionKey } from '../model/row-source';
import type { RowKind, RowSlot } from './scrolling/row-slots';

/** The application's templates. `row` is `*listRow`. */
export type RowTemplates = Record<RowKind | 'row', TemplateRef<unknown> | undefined>;

/** How a row is shown. It is also the context of the row's template. */
export interface RowView {
  readonly slot: RowSlot;
  /** Undefined where a built-in view shows. */
  readonly template: TemplateRef<unknown> | undefined;
  readonly $implicit: unknown;
  readonly index: number;
  readonly isLocal: unknown;
  readonly retry: () => void;
  readonly isSkeleton: boolean;
  /** It could not be fetched for want of a network, which one banner says for all such rows. */
  readonly isOffline: boolean;
  /** Names the row's element. */
  readonly element: number;
}

/**
 * Turns slots into views. A row keeps its element, and its view while it is unchanged. Only a
 * built-in skeleton, which has no state, passes its element on, and only to another.
 */
export class RowViews {
  #views = new Map<RowKey, RowView>();
  #templates: RowTemplates | undefined;
  #elements = 0;

  constructor(private readonly retry: () => void) {}

  of(slots: readonly RowSlot[], templates: RowTemplates): RowView[] {
    const { retry } = this;
    const spare = this.#spareFor(slots);
    const views = slots.map((slot) => {
      const old = this.#earlierViewOf(slot);
      if (old?.slot === slot && templates === this.#templates) return old;
      const elementFor = (isSkeleton: boolean) =>
        (old ?? (isSkeleton ? spare.shift() : undefined))?.element ?? this.#elements++;
      return viewOf(slot, templates, retry, elementFor);
    });
    this.#views = new Map(views.map((view) => [view.slot.key, view]));
    this.#templates = templates;
    return views;
  }

  /** A row in a hole is named by its position until its id is known. */
  #earlierViewOf({ key, position = 0 }: RowSlot): RowView | undefined {
    return this.#views.get(key) ?? this.#views.get(positionKey(position));
  }

  /** The skeletons that a jump leaves behind. A header, or a row with the focus, may come along. */
  #spareFor(slots: readonly RowSlot[]): RowView[] {
    const stays = (slot: RowSlot) => this.#earlierViewOf(slot);
    if (slots.some((it) => it.kind !== 'header' && !it.isParked && stays(it))) return [];
    const staying = slots.filter(stays);
    return [...this.#views.values()].filter(
      ({ isSkeleton, slot }) =>
        isSkeleton && !staying.some((it) => this.#earlierViewOf(it)?.slot === slot),
    );
  }
}

/** A row gets the template for its kind if there is one, else `*listRow`, else the built-in view. */
function viewOf(
  slot: RowSlot,
  templates: RowTemplates,
  retry: () => void,
  elementFor: (isSkeleton: boolean) => number,
): RowView {
  const { kind, row, listIndex: index } = slot;
  const { kind: ownKind, item, section, error, isLocal } = fieldsOf(row);
  const isLoaded = row !== undefined;
  // Only a collection's rows say what they are, and hold what the templates for a kind show.
  const forKind = ownKind === kind ? templates[kind] : undefined;
  const template = isLoaded ? (forKind ?? templates.row) : templates.placeholder;
  if (!template && kind === 'item') {
    throw new Error(
      advised(
        'list-viewport has no template for its rows.',
        ngDevMode &&
          'Add *listItem for a collection, or *listRow for any list. It must be a direct child of ' +
            'list-viewport, and cannot come through ng-content. In a component that wraps the ' +
            'viewport, take a TemplateRef as an input and show it with ngTemplateOutlet.',
      ),
    );
  }
  const $implicit = template && !forKind ? row : (item ?? section ?? error);
  const isSkeleton = !template && (!isLoaded || kind === 'placeholder');
  return {
    slot,
    template,
    $implicit,
    index,
    isLocal,
    retry,
    isSkeleton,
    isOffline: !template && kind === 'failed' && fieldsOf(error)['type'] === 'network',
    element: elementFor(isSkeleton),
  };
}
