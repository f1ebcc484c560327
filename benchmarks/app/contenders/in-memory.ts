import { inputBinding, type Type } from '@angular/core';
import { idAt, type Post, POST_COUNT, titleOf } from '../../posts';
import type { Contender } from '../contender';

/** A view whose `posts` are all in memory, so that it has nothing to read or fetch. */
export function inMemory(component: Type<unknown>): Contender {
  return {
    open(_, { length = POST_COUNT }) {
      const posts = Array.from({ length }, (_, index): Post => {
        const id = idAt(index);
        const modified = `2026-01-01T00:00:${10 + (id % 50)}`;
        return { id, modified, title: titleOf(id), author: `Author ${id % 50}`, body: '' };
      });
      return {
        view: { component, bindings: [inputBinding('posts', () => posts)] },
        length: () => length,
        postAt: (index) => posts[index],
        isBusy: () => false,
      };
    },
  };
}
