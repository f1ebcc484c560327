import type { IncomingMessage } from 'node:http';

import { HttpError, invalidParam, noRoute } from '../http-error';
import type { JsonReply } from '../json-messages';
import { ORDER_KEYS, type Post, type PostQuery, STATUSES } from '../posts/post';
import type { PostStore } from '../posts/post-store';
import { parsePostChanges } from './post-changes';
import { type PostView, toPostJson } from './post-json';
import { QueryParams, toChoice, toInteger } from './query-params';

const ROUTE = /^\/wp-json\/wp\/v2\/posts(?:\/(\d+))?\/?$/;
const AUTHORIZATION = `Basic ${btoa('demo:demo')}`;

interface Call {
  readonly store: PostStore;
  readonly params: QueryParams;
  readonly body: Record<string, unknown>;
  readonly signedIn: boolean;
  readonly view: PostView;
}

export function answerPostsRequest(
  store: PostStore,
  { method, headers }: IncomingMessage,
  url: URL,
  body: Record<string, unknown>,
): JsonReply {
  const match = ROUTE.exec(url.pathname);
  if (!match) throw noRoute();

  const params = new QueryParams(url.searchParams);
  const reading = method === 'GET' || method === 'HEAD';
  const view = {
    origin: url.origin,
    fields: params.list('_fields'),
    // A write always answers in the edit context.
    raw: !reading || params.choice('context', ['view', 'edit']) === 'edit',
  };
  // WordPress treats wrong credentials as none.
  const call = { store, params, body, view, signedIn: headers.authorization === AUTHORIZATION };

  if (match[1] === undefined) {
    if (reading) return listPosts(call);
    if (method === 'POST') return createPost(call);
    throw noRoute();
  }
  const post = store.get(Number(match[1]));
  if (!post) throw new HttpError(404, 'rest_post_invalid_id', 'Invalid post ID.');
  if (reading) return readPost(call, post);
  if (method === 'POST' || method === 'PUT' || method === 'PATCH') return editPost(call, post);
  if (method === 'DELETE') return deletePost(call, post);
  throw noRoute();
}

export function queryOf(params: QueryParams): PostQuery {
  const statuses = params.list('status').map((status) => toChoice('status', status, STATUSES));
  return {
    statuses: statuses.length > 0 ? statuses : ['publish'],
    include: params.list('include').map((id) => toInteger('include', id)),
    search: params.text('search')?.trim() ?? '',
    orderBy: params.choice('orderby', ORDER_KEYS) ?? 'date',
    descending: params.choice('order', ['asc', 'desc']) !== 'asc',
  };
}

function listPosts(call: Call): JsonReply {
  const { store, params, signedIn, view } = call;
  const perPage = params.integer('per_page', 1, 100) ?? 10;
  const page = params.integer('page', 1) ?? 1;
  // Any offset overrides the page, and WordPress ignores its sign.
  const offset = params.integer('offset', -Infinity);
  const start = Math.abs(offset ?? (page - 1) * perPage);

  const query = queryOf(params);
  if (!signedIn && query.statuses.some((status) => status !== 'publish')) {
    throw invalidParam('status', 'Status is forbidden.');
  }
  if (view.raw) requireUser(call, 'rest_forbidden_context', 'edit posts in this post type');

  const ids = store.find(query);

  // WordPress counts again when a page is empty, but keeps the offset, and so counts nothing.
  const total = offset !== undefined && start >= ids.length ? 0 : ids.length;
  const totalPages = Math.ceil(total / perPage);
  if (total > 0 && page > totalPages) {
    const message = 'The page number requested is larger than the number of pages available.';
    throw new HttpError(400, 'rest_post_invalid_page_number', message);
  }
  const posts = ids.slice(start, start + perPage).flatMap((id) => store.get(id) ?? []);
  return {
    headers: { 'X-WP-Total': total, 'X-WP-TotalPages': totalPages },
    body: posts.map((post) => toPostJson(post, view)),
  };
}

function readPost(call: Call, post: Post): JsonReply {
  if (call.view.raw) requireUser(call, 'rest_forbidden_context', 'edit this post');
  if (post.status !== 'publish') requireUser(call, 'rest_forbidden', 'do that');
  return { body: toPostJson(post, call.view) };
}

function createPost(call: Call): JsonReply {
  const changes = parsePostChanges(call.body);
  requireUser(call, 'rest_cannot_create', 'create posts as this user');
  if (!changes.title && !changes.content && !changes.excerpt) {
    throw new HttpError(400, 'empty_content', 'Content, title, and excerpt are empty.');
  }
  const post = call.store.create(changes);
  return {
    status: 201,
    headers: { Location: `${call.view.origin}/wp-json/wp/v2/posts/${String(post.id)}` },
    body: toPostJson(post, call.view),
  };
}

function editPost(call: Call, post: Post): JsonReply {
  // Sending back the current status is always allowed, even when that is `trash`.
  const status = call.body['status'] === post.status ? undefined : call.body['status'];
  const changes = parsePostChanges({ ...call.body, status });
  requireUser(call, 'rest_cannot_edit', 'edit this post');
  return { body: toPostJson(call.store.update(post, changes), call.view) };
}

function deletePost(call: Call, post: Post): JsonReply {
  const { store, params, body, view } = call;
  const force = params.flag('force') || body['force'] === true;
  requireUser(call, 'rest_cannot_delete', 'delete this post');
  if (force) {
    store.delete(post.id);
    return { body: { deleted: true, previous: toPostJson(post, view) } };
  }
  if (post.status === 'trash') {
    throw new HttpError(410, 'rest_already_trashed', 'The post has already been deleted.');
  }
  return { body: toPostJson(store.update(post, { status: 'trash' }), view) };
}

function requireUser({ signedIn }: Call, code: string, action: string): void {
  if (!signedIn) throw new HttpError(401, code, `Sorry, you are not allowed to ${action}.`);
}
