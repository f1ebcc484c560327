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
export type { ListRow, ListState, PagedList, PagedListWrapper, RowKey } from './model/paged-list';
export type { RemoteId } from './model/remote-id';
