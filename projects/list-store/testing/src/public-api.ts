export { FakeListServer, type FakeListServerOptions } from './fake-list-server';
export type { FakeRequest } from './fake-request';
export type { FakeWrite } from './fake-write';
export { provideTestListStore } from './provide-test-list-store';
export { scrollList } from './scroll-list';
export {
  ListViewportHarness,
  type ListViewportHarnessFilters,
  type ListViewportRow,
} from './list-viewport-harness';
