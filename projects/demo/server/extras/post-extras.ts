import { invalidParam } from '../http-error';
import { STATUSES } from '../posts/post';
import type { PostStore } from '../posts/post-store';
import { queryOf } from '../rest/posts-routes';
import { type QueryParams, toChoice } from '../rest/query-params';

/** The index of the post `id` in a list of posts, or null. */
export function positionOf(store: PostStore, params: QueryParams): number | null {
  const index = store.find(queryOf(params)).indexOf(params.integer('id', 1) ?? 0);
  return index < 0 ? null : index;
}

/** Gives `status` to the posts in `ids`, or to all published ones but those in `except`. Returns their ids. */
export function changeStatus(store: PostStore, body: Record<string, unknown>): number[] {
  const status = toChoice('status', body['status'], STATUSES);
  const given = body['ids'] ?? body['except'];
  if (!Array.isArray(given) || !given.every(Number.isInteger)) {
    throw invalidParam('ids', 'Give ids or except, as an array of post ids.');
  }
  const named = new Set(given as number[]);
  const published = () =>
    store.find({
      statuses: ['publish'],
      include: [],
      search: '',
      orderBy: 'id',
      descending: false,
    });
  return store.setStatus(
    body['ids'] ? [...named] : published().filter((id) => !named.has(id)),
    status,
  );
}
