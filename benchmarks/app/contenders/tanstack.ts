import {
  computed,
  createEnvironmentInjector,
  DestroyRef,
  EnvironmentInjector,
  inject,
  Injector,
  signal,
} from '@angular/core';
import {
  type InfiniteData,
  injectInfiniteQuery,
  provideIsRestoring,
  provideTanStackQuery,
  QueryClient,
} from '@tanstack/angular-query-experimental';
import {
  type PersistedClient,
  type Persister,
  persistQueryClient,
  type PersistQueryClientOptions,
  persistQueryClientSave,
} from '@tanstack/query-persist-client-core';
import { PAGE_SIZE, type Post } from '../../posts';
import type { Api } from '../api';
import type { Contender } from '../contender';
import { arrayView } from '../views/array-view';
import { resultOf, sleep } from '../waiting';

type Pages = InfiniteData<Post[], number>;

const queryKey = ['posts'];
const DAY_MS = 86_400_000;

function createClient(): QueryClient {
  return new QueryClient({ defaultOptions: { queries: { gcTime: DAY_MS, staleTime: Infinity } } });
}

/** The client as one IndexedDB value, with no JSON and no library in between. */
function createPersister(): Persister {
  const opening = indexedDB.open('tanstack');
  opening.onupgradeneeded = () => opening.result.createObjectStore('clients');
  const database = resultOf(opening);
  const store = (db: IDBDatabase, mode: IDBTransactionMode) =>
    db.transaction('clients', mode).objectStore('clients');
  return {
    persistClient: async (client) => {
      await resultOf(store(await database, 'readwrite').put(client, 'client'));
    },
    restoreClient: async () =>
      resultOf(store(await database, 'readonly').get('client') as IDBRequest<PersistedClient>),
    removeClient: async () => resultOf(store(await database, 'readwrite').delete('client')),
  };
}

/** Saves at once, and then the latest client at most so often. */
function throttled(ms: number, api: Api): Persister {
  const persister = createPersister();
  let [latest, savedAt]: [PersistedClient | undefined, number] = [undefined, -Infinity];
  const save = async () => {
    await sleep(savedAt + ms - performance.now());
    const client = latest as PersistedClient;
    [latest, savedAt] = [undefined, performance.now()];
    await persister.persistClient(client);
  };
  return {
    ...persister,
    persistClient(client) {
      if (!latest) void api.storing(save());
      latest = client;
    },
  };
}

/** The persisting package has its own copy of the core, and so its own type for the client. */
function persistence(client: unknown, persister = createPersister()): PersistQueryClientOptions {
  const queryClient = client as PersistQueryClientOptions['queryClient'];
  return { queryClient, persister };
}

export const contender: Contender = {
  open(api, { maxPages, isInMemory, savesEvery }) {
    const queryClient = createClient();
    const isRestoring = signal(!isInMemory);
    const app = inject(DestroyRef);
    if (!isInMemory) {
      const [stopSaving, restored] = persistQueryClient(
        persistence(queryClient, savesEvery ? throttled(savesEvery, api) : undefined),
      );
      void restored.then(() => isRestoring.set(false));
      app.onDestroy(stopSaving);
    }
    const injector = createEnvironmentInjector(
      [provideTanStackQuery(queryClient), provideIsRestoring(isRestoring)],
      inject(EnvironmentInjector),
    );
    // Or its pages would stay on the heap, and slow the next application in the page.
    app.onDestroy(() => {
      injector.destroy();
      queryClient.clear();
    });
    const query = injectInfiniteQuery<Post[], Error, Pages, string[], number>(
      () => ({
        queryKey,
        queryFn: ({ pageParam, signal }) => api.page(pageParam, PAGE_SIZE, signal),
        initialPageParam: 0,
        getNextPageParam: (page, _, offset) => (page.length > 0 ? offset + page.length : undefined),
        getPreviousPageParam: (_page, _, offset) => (offset > 0 ? offset - PAGE_SIZE : undefined),
        maxPages,
      }),
      { injector: injector.get(Injector) },
    );
    // Pages that `maxPages` has dropped leave holes, so that the others keep their place.
    const posts = computed(() => {
      const { pages = [], pageParams = [] } = query.data() ?? {};
      return new Array<Post | undefined>(pageParams[0] ?? 0).concat(...pages);
    });
    const loadMore = () => query.fetchNextPage({ cancelRefetch: false });
    return {
      view: arrayView(posts, loadMore),
      length: () => posts().length,
      postAt: (index) => posts()[index],
      isBusy: () => isRestoring() || query.isFetching(),
      loadMore,
      refresh: () => query.refetch(),
      push: (post) =>
        queryClient.setQueryData<Pages>(queryKey, (old) => {
          const [first = [], ...rest] = old?.pages ?? [];
          return old && { ...old, pages: [[post, ...first], ...rest] };
        }),
      change: (post) => {
        const replaceIn = (page: Post[]) =>
          page.some(({ id }) => id === post.id)
            ? page.map((old) => (old.id === post.id ? post : old))
            : page;
        const replace = (old?: Pages) => old && { ...old, pages: old.pages.map(replaceIn) };
        return Promise.resolve(queryClient.setQueryData(queryKey, replace));
      },
    };
  },

  async fill(api, { maxPages = Infinity }, count) {
    const pages: Post[][] = [];
    for await (const batch of api.batches(Math.min(count, maxPages * PAGE_SIZE))) {
      while (batch.length > 0) pages.push(batch.splice(0, PAGE_SIZE));
    }
    const queryClient = createClient();
    const pageParams = pages.map((_, index) => index * PAGE_SIZE);
    queryClient.setQueryData(queryKey, { pages, pageParams });
    await persistQueryClientSave(persistence(queryClient));
  },
};
