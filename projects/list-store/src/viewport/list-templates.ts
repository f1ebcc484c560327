/* eslint-disable @typescript-eslint/no-unused-vars -- Only the compiler reads a context guard. */
import { Directive, input } from '@angular/core';
import type { ListError } from '../model/list-error';
import type { ListRow, PagedListWrapper } from '../model/paged-list';
import type { ListErrorPlacement } from './list-viewport-texts';

export interface ListRowContext<T> {
  readonly $implicit: T;
  /** The row's index in the list, with headers counted. */
  readonly index: number;
}

export interface ListItemContext<Item> extends ListRowContext<Item> {
  readonly isLocal: boolean;
}

export interface ListPlaceholderContext {
  readonly index: number;
}

export interface ListFailedContext extends ListRowContext<ListError> {
  readonly retry: () => void;
}

export interface ListErrorContext {
  readonly $implicit: ListError;
  readonly placement: ListErrorPlacement;
  readonly retry: () => void;
}

/** `*listItem="let item of list"`: a loaded item of a collection. */
@Directive({ selector: 'ng-template[listItem]' })
export class ListItemTemplate<Item> {
  /** The viewport's list. It gives the template its type. */
  readonly listItemOf = input.required<PagedListWrapper<ListRow<Item>>>();

  static ngTemplateContextGuard<Item>(
    _directive: ListItemTemplate<Item>,
    _context: unknown,
  ): _context is ListItemContext<Item> {
    return true;
  }
}

/** `*listRow="let row of list"`: every row of any list that has no template of its own. */
@Directive({ selector: 'ng-template[listRow]' })
export class ListRowTemplate<T> {
  /** The viewport's list. It gives the template its type. */
  readonly listRowOf = input.required<PagedListWrapper<T>>();

  static ngTemplateContextGuard<T>(
    _directive: ListRowTemplate<T>,
    _context: unknown,
  ): _context is ListRowContext<T> {
    return true;
  }
}

/** `*listHeader="let section"`: a section header of a collection. */
@Directive({ selector: 'ng-template[listHeader]' })
export class ListHeaderTemplate {
  static ngTemplateContextGuard(
    _directive: ListHeaderTemplate,
    _context: unknown,
  ): _context is ListRowContext<string> {
    return true;
  }
}

/** `*listPlaceholder`: a row that has not loaded. */
@Directive({ selector: 'ng-template[listPlaceholder]' })
export class ListPlaceholderTemplate {
  static ngTemplateContextGuard(
    _directive: ListPlaceholderTemplate,
    _context: unknown,
  ): _context is ListPlaceholderContext {
    return true;
  }
}

/** `*listFailed="let error; retry as retry"`: an item that could not be loaded. */
@Directive({ selector: 'ng-template[listFailed]' })
export class ListFailedTemplate {
  static ngTemplateContextGuard(
    _directive: ListFailedTemplate,
    _context: unknown,
  ): _context is ListFailedContext {
    return true;
  }
}

/** `*listEnd`: the end marker. */
@Directive({ selector: 'ng-template[listEnd]' })
export class ListEndTemplate {}

/** `*listEmpty`: a list that is known to have no rows. */
@Directive({ selector: 'ng-template[listEmpty]' })
export class ListEmptyTemplate {}

/** `*listError="let error; placement as placement; retry as retry"`: a failure of the list. */
@Directive({ selector: 'ng-template[listError]' })
export class ListErrorTemplate {
  static ngTemplateContextGuard(
    _directive: ListErrorTemplate,
    _context: unknown,
  ): _context is ListErrorContext {
    return true;
  }
}
