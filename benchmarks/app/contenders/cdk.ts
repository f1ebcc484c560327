import type { ListRange } from '@angular/cdk/collections';
import { inject } from '@angular/core';
import { Dexie } from 'dexie';
import { idAt, PAGE_SIZE, type Post, POST_COUNT, titleOf } from '../../posts';
import type { Api } from '../api';
import type { Contender } from '../contender';
import { arrayView } from '../views/array-view';
import { RowSettings } from '../views/post-row';

/** Reads the page after the range, or fetches and stores it. Nothing is done with the posts. */
function pageLoader(api: Api): (range: ListRange) => void {
  const database = new Dexie('reading-list');
  database.version(1).stores({ posts: 'id' });
  const table = database.table<Post, number>('posts');
  const load = async (page: number) => {
    const ids = Array.from({ length: PAGE_SIZE }, (_, at) => idAt(page * PAGE_SIZE + at));
    if (!(await table.bulkGet(ids)).every(Boolean)) await table.bulkPut(await api.byIds(ids));
  };
  let last = -1;
  return ({ end }) => {
    const page = Math.ceil(end / PAGE_SIZE);
    if (page !== last) void load((last = page));
  };
}

/**
 * A fixed-size CDK list with every row already in memory. With `isReading` it adds two costs that
 * the store also has: a new view for each row, and one read of each item.
 */
export const contender: Contender = {
  open(api, { isReading = false }) {
    inject(RowSettings).hasNewViews = isReading;
    const posts = Array.from({ length: POST_COUNT }, (_, index): Post => {
      const id = idAt(index);
      const modified = `2026-01-01T00:00:${10 + (id % 50)}`;
      return { id, modified, title: titleOf(id), author: `Author ${id % 50}`, body: '' };
    });
    return {
      view: arrayView(
        () => posts,
        () => undefined,
        isReading ? pageLoader(api) : undefined,
      ),
      length: () => posts.length,
      postAt: (index) => posts[index],
      isBusy: () => false,
    };
  },
};
