import { idAt, type Post, POST_COUNT, titleOf } from '../../posts';
import type { Contender } from '../contender';
import { arrayView } from '../views/array-view';

/** A fixed-size CDK list with every row already in memory: it neither reads nor fetches. */
export const contender: Contender = {
  open() {
    const posts = Array.from({ length: POST_COUNT }, (_, index): Post => {
      const id = idAt(index);
      const modified = `2026-01-01T00:00:${10 + (id % 50)}`;
      return { id, modified, title: titleOf(id), author: `Author ${id % 50}`, body: '' };
    });
    return {
      view: arrayView(
        () => posts,
        () => undefined,
      ),
      length: () => posts.length,
      postAt: (index) => posts[index],
      isBusy: () => false,
    };
  },
};
