import { computed, signal } from '@angular/core';
import { Dexie } from 'dexie';
import { indexOf, PAGE_SIZE, type Post } from '../../posts';
import type { Contender } from '../contender';
import { arrayView } from '../views/array-view';

/** A record for each page, under its number. That reads back far faster than one for each post. */
function openTable() {
  const database = new Dexie('plain');
  database.version(1).stores({ pages: '' });
  return database.table<Post[], number>('pages');
}

/** Everything is read once, on opening. A `liveQuery` would read it again after each write. */
export const contender: Contender = {
  open(api) {
    const table = openTable();
    const pages = signal<Post[][]>([]);
    const posts = computed(() => new Array<Post>().concat(...pages()));
    const isBusy = signal(true);
    const setPage = (number: number, page: Post[]) => {
      pages.update((old) => old.toSpliced(number, 1, page));
      return table.put(page, number);
    };
    const loadMore = async () => {
      if (isBusy()) return;
      isBusy.set(true);
      const page = await api.page(posts().length, PAGE_SIZE);
      isBusy.set(false);
      await setPage(pages().length, page);
    };
    void table.toArray().then(async (stored) => {
      pages.set(stored);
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
        for (const number of pages().keys()) {
          await setPage(number, await api.page(number * PAGE_SIZE, PAGE_SIZE));
        }
      },
      change: (post) => {
        const index = indexOf(post.id);
        const number = Math.floor(index / PAGE_SIZE);
        return setPage(number, pages()[number]?.with(index % PAGE_SIZE, post) ?? []);
      },
    };
  },

  async fill(api, _, count) {
    const table = openTable();
    let number = 0;
    for await (const batch of api.batches(count)) {
      while (batch.length > 0) await table.put(batch.splice(0, PAGE_SIZE), number++);
    }
  },
};
