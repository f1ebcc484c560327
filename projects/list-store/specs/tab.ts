import { createEnvironmentInjector, DestroyRef, effect, EnvironmentInjector } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { type ListStoreOptions, ListStoreService, provideListStore } from 'ngx-list-store';
import { loadWalker } from '../src/paging/load-walker';

const openTabs = new Set<Tab>();
const databases = new Set<string>();

// Else the first spec, whichever that is, would have a timing of its own.
beforeAll(() => loadWalker());

afterEach(() => {
  for (const tab of openTabs) tab.close();
  for (const name of databases) indexedDB.deleteDatabase(name);
  databases.clear();
  localStorage.clear();
});

/** A tab of a signed-in user, as an outbox needs. */
export function signedInTab(options: ListStoreOptions = {}, providers: any[] = []) {
  return new Tab({ account: 'ann', ...options }, providers);
}

/** A store on real IndexedDB. Two with one database behave as two browser tabs do. */
export class Tab {
  readonly databaseName: string;
  readonly store: ListStoreService;
  private readonly injector: EnvironmentInjector;
  private readonly views = new Map<object, EnvironmentInjector>();

  constructor(
    private readonly options: ListStoreOptions = {},
    providers: any[] = [],
  ) {
    this.databaseName = options.databaseName ?? `spec-${crypto.randomUUID()}`;
    const defaults = { retries: 0, ...options.defaults };
    this.injector = createEnvironmentInjector(
      [provideListStore({ ...options, defaults, databaseName: this.databaseName }), providers],
      TestBed.inject(EnvironmentInjector),
    );
    this.store = this.injector.get(ListStoreService);
    openTabs.add(this);
    if (options.storage !== 'memory') databases.add(this.databaseName);
  }

  /** Creates a wrapper or an `ItemRef` as a component would. */
  show<T extends object>(create: (destroyRef: DestroyRef) => T): T {
    const injector = createEnvironmentInjector([], this.injector);
    const view = injector.runInContext(() => create(injector.get(DestroyRef)));
    this.views.set(view, injector);
    return view;
  }

  destroy(view: object) {
    this.views.get(view)!.destroy();
    this.views.delete(view);
  }

  /** Every value that a template reading `read` would render. */
  record<T>(read: () => T): T[] {
    const values: T[] = [];
    effect(() => void values.push(read()), { injector: this.injector });
    return values;
  }

  another(options: ListStoreOptions = {}) {
    return new Tab({ ...this.options, ...options, databaseName: this.databaseName });
  }

  /** Lets what is being stored reach the disk, and opens the database anew. */
  async restart(options: ListStoreOptions = {}) {
    for (const view of this.views.keys()) this.destroy(view);
    await this.store.removeExpiredLists(Infinity);
    this.close();
    return this.another(options);
  }

  close() {
    for (const view of this.views.keys()) this.destroy(view);
    if (openTabs.delete(this)) this.injector.destroy();
  }
}
