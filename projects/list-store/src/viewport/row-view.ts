import type { TemplateRef } from '@angular/core';
import { fieldsOf } from '../model/plain-value';
import type { RowKind, RowSlot } from './row-slots';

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
}

/** Makes one view for each slot, so that a row that has not changed is not bound again. */
export function viewMaker(templates: RowTemplates, retry: () => void): (slot: RowSlot) => RowView {
  const views = new WeakMap<RowSlot, RowView>();
  return (slot) => {
    const view = views.get(slot) ?? viewOf(slot, templates, retry);
    views.set(slot, view);
    return view;
  };
}

/** A row gets the template for its kind if there is one, else `*listRow`, else the built-in view. */
function viewOf(slot: RowSlot, templates: RowTemplates, retry: () => void): RowView {
  const { kind, row, index } = slot;
  const { kind: ownKind, item, section, error, isLocal } = fieldsOf(row);
  const isLoaded = row !== undefined;
  // Only a collection's rows say what they are, and hold what the templates for a kind show.
  const forKind = ownKind === kind ? templates[kind] : undefined;
  const template = isLoaded ? (forKind ?? templates.row) : templates.placeholder;
  if (!template && kind === 'item') {
    throw new Error(
      'list-viewport has no template for its rows. ' +
        'Add *listItem for a collection, or *listRow for any list.',
    );
  }
  const $implicit = template && !forKind ? row : (item ?? section ?? error);
  const isSkeleton = !template && (!isLoaded || kind === 'placeholder');
  return { slot, template, $implicit, index, isLocal, retry, isSkeleton };
}
