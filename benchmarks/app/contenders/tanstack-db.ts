import { DestroyRef, inject, signal } from '@angular/core';
import {
  BTreeIndex,
  type Collection,
  createCollection,
  createLiveQueryCollection,
  injectLiveQuery,
} from '@tanstack/angular-db';
import { QueryClient } from '@tanstack/angular-query-experimental';
import {
  createBrowserWASQLitePersistence,
  openBrowserWASQLiteOPFSDatabase,
  persistedCollectionOptions,
} from '@tanstack/browser-db-sqlite-persistence';
import { queryCollectionOptions } from '@tanstack/query-db-collection';
import { PAGE_SIZE, type Post } from '../../posts';
import type { Api } from '../api';
import type { BenchList, Contender } from '../contender';
import { arrayView } from '../views/array-view';

type Posts = Collection<Post, number>;

const BY_ID = { getKey: (post: Post) => post.id, syncMode: 'on-demand' } as const;
const storedCount = () => Number(localStorage.getItem('count'));

/** In SQLite, in a worker. It reads only the rows that a live query asks for. */
function storedPosts(): { posts: Posts; close: () => Promise<void> } {
  const opening = openBrowserWASQLiteOPFSDatabase({ databaseName: 'posts.sqlite' });
  const database = {
    execute: async <Row>(sql: string, params?: readonly unknown[]) =>
      (await opening).execute<Row>(sql, params),
  };
  const persistence = createBrowserWASQLitePersistence({ database });
  const options = persistedCollectionOptions<Post, number>({
    ...BY_ID,
    id: 'posts',
    persistence,
    schemaVersion: 1,
  });
  return {
    posts: indexed(createCollection(options)),
    close: async () => (await opening).close?.(),
  };
}

function indexed<T extends Posts>(posts: T): T {
  posts.createIndex((post) => post.id, { indexType: BTreeIndex });
  return posts;
}

async function store(posts: Posts, page: Post[]): Promise<void> {
  await posts.insert(page).isPersisted.promise;
  localStorage.setItem('count', String(storedCount() + page.length));
}

/** The newest posts, and a page more of them whenever the view nears their end. */
function show(posts: Posts): BenchList {
  const window = createLiveQueryCollection({
    query: (q) =>
      q
        .from({ post: posts })
        .orderBy(({ post }) => post.id, 'desc')
        .limit(PAGE_SIZE),
    startSync: true,
  });
  const { data, isReady } = injectLiveQuery(window);
  const isGrowing = signal(false);
  const grow = async () => {
    isGrowing.set(true);
    await window.utils.setWindow({ offset: 0, limit: data().length + PAGE_SIZE });
    isGrowing.set(false);
  };
  return {
    view: arrayView(data, () => data().length > 0 && grow()),
    length: () => data().length,
    postAt: (index) => data()[index],
    isBusy: () => !isReady() || isGrowing(),
  };
}

function fetchedList(api: Api): BenchList {
  const posts = createCollection(
    queryCollectionOptions({
      ...BY_ID,
      queryKey: ['posts'],
      queryClient: new QueryClient(),
      staleTime: Infinity,
      queryFn: ({ meta, signal }) => {
        const { offset = 0, limit = PAGE_SIZE } = meta?.loadSubsetOptions ?? {};
        return api.page(offset, limit, signal);
      },
    }),
  );
  return { ...show(indexed(posts)), refresh: () => posts.utils.refetch() };
}

export const contender: Contender = {
  open(api, { isInMemory }) {
    if (isInMemory) return fetchedList(api);
    const { posts, close } = storedPosts();
    const length = signal(storedCount());
    inject(DestroyRef).onDestroy(() => void close());
    return {
      ...show(posts),
      length,
      async loadMore() {
        await api.storing(store(posts, await api.page(length(), PAGE_SIZE)));
        length.set(storedCount());
      },
    };
  },

  async fill(api, _, count) {
    const { posts, close } = storedPosts();
    await posts.preload();
    for await (const batch of api.batches(count)) await store(posts, batch);
    await close();
  },
};
