import { signal } from '@angular/core';
import { Dexie } from 'dexie';
import { indexOf, PAGE_SIZE, type Post } from '../../posts';
import type { Contender } from '../contender';
import { arrayView } from '../views/array-view';

/** Posts are keyed by their place in the list, so reading them in order needs no index. */
function openTable() {
  const database = new Dexie('plain');
  database.version(1).stores({ posts: '' });
  const table = database.table<Post, number>('posts');
  const save = (posts: Post[]) =>
    table.bulkPut(
      posts,
      posts.map(({ id }) => indexOf(id)),
    );
  return { table, save };
}

/** Everything is read once, on opening. A `liveQuery` would read it again after each write. */
export const contender: Contender = {
  open(api) {
    const { table, save } = openTable();
    const posts = signal<Post[]>([]);
    const isBusy = signal(true);
    const loadMore = async () => {
      if (isBusy()) return;
      isBusy.set(true);
      const page = await api.page(posts().length, PAGE_SIZE);
      posts.update((old) => old.concat(page));
      isBusy.set(false);
      await save(page);
    };
    void table.toArray().then(async (stored) => {
      posts.set(stored);
      isBusy.set(false);
      if (stored.length === 0) await loadMore();
    });
    return {
      view: arrayView(posts, loadMore),
      length: () => posts().length,
      postAt: (index) => posts()[index],
      isBusy,
      loadMore,
      refresh: async () => {
        const fresh: Post[] = [];
        while (fresh.length < posts().length) {
          fresh.push(...(await api.page(fresh.length, PAGE_SIZE)));
        }
        posts.set(fresh);
        await save(fresh);
      },
      change: (post) => {
        posts.update((old) => old.with(indexOf(post.id), post));
        return save([post]);
      },
    };
  },

  async fill(api, _, count) {
    const { save } = openTable();
    for await (const batch of api.batches(count)) await save(batch);
  },
};
