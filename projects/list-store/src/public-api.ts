export type { ListConfig } from './model/list-config';
export { type ListDescriptor, listDescriptor } from './model/list-descriptor';
export { ListError, type ListErrorType } from './model/list-error';
export type {
  Async,
  ItemRequest,
  ListEntry,
  ListPage,
  PageRequest,
  Paging,
} from './model/list-page';
export { locate } from './model/locate';
export type { ListRow, ListState, PagedList, PagedListWrapper, RowKey } from './model/paged-list';
export type { RemoteId } from './model/remote-id';

export { type ListPaginator, paginate } from './wrapper/paginate';

export type { CollectionDefinition } from './items/collection-definition';
export type { CollectionListOptions, ItemRef, ListCollection } from './collection/collection-api';

export { loadItem } from './reading/load-item';
export { neighbours } from './reading/neighbours';
export { prefetch } from './reading/prefetch';
export { readAll } from './reading/read-all';
export { toResource } from './reading/to-resource';
export type { ListSelection } from './model/list-selection';
export { selection } from './selecting/selection';
export { createDownloads } from './downloads/create-downloads';
export type { Download, Downloads } from './downloads/downloads-api';
export type {
  FetchedListItems,
  ListItemDataSourceInterface,
} from './data-source/list-item-data-source';
export { listStoreEvents } from './store/list-store-events';
export type { ListStoreOptions } from './store/list-store-options';
export { ListStoreService } from './store/list-store.service';
export { provideListStore } from './store/provide-list-store';
export {
  ListEmptyTemplate,
  ListEndTemplate,
  type ListErrorContext,
  ListErrorTemplate,
  type ListFailedContext,
  ListFailedTemplate,
  ListHeaderTemplate,
  type ListItemContext,
  ListItemTemplate,
  type ListPlaceholderContext,
  ListPlaceholderTemplate,
  type ListRowContext,
  ListRowTemplate,
} from './viewport/list-templates';
export { ListViewport } from './viewport/list-viewport';
export { LIST_VIEWPORT } from './viewport/list-viewport-imports';
export { ListDropList } from './viewport/dragging/list-drop-list';
export { ListSelectable } from './viewport/selectable/list-selectable';
export { ListColumnHeadersTemplate, ListTable } from './viewport/table/list-table';
export {
  LIST_VIEWPORT_TEXTS,
  type ListErrorPlacement,
  type ListViewportTexts,
} from './viewport/list-viewport-texts';
export { PagedListDataSource } from './viewport/paged-list-data-source';
