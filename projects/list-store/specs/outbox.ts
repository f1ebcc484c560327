import { createOutbox, type Outbox } from 'ngx-list-store/outbox';
import { AccountLine } from '../src/store/account-line';
import { belongsTo, type Post, postServer, postsOf, type Query } from './posts';
import { signedInTab } from './tab';
import { stable, until } from './waiting';

/** A tab that shows the published posts, and writes to the server through an outbox. */
export function writePosts(
  tab = signedInTab(),
  server = postServer(3),
  { api = {}, ...definition }: Record<string, any> = {},
) {
  const posts = postsOf(tab, server, { belongsTo, ...definition });
  const { create, update, delete: remove } = server;
  const outbox = tab.show(() => createOutbox(posts, { create, update, delete: remove, ...api }));
  const show = (query: Query) => tab.show(() => posts.list(query));
  const overrides = { api, ...definition };
  return {
    tab,
    server,
    posts,
    outbox,
    show,
    list: show({ status: 'publish' }),
    another: () => loaded(writePosts(tab.another(), server, overrides)),
    restart: async () => loaded(writePosts(await tab.restart(), server, overrides)),
  };
}

export async function loaded<T>(page: T) {
  await stable();
  return page;
}

/** Takes the browser offline. Returns the way back. */
export function goOffline() {
  // The fake server goes on answering reads, which would prove the browser wrong.
  spyOn(AccountLine.prototype, 'noteOutcome');
  const onLine = spyOnProperty(navigator, 'onLine').and.returnValue(false);
  return () => {
    onLine.and.returnValue(true);
    reconnect();
  };
}

export function reconnect() {
  window.dispatchEvent(new Event('online'));
}

export async function drained(outbox: Outbox<any, number>) {
  await until(() => outbox.writes().length === 0);
  await stable();
}

/** The writes in a few words each. */
export function statesOf(outbox: Outbox<Post, number>) {
  return outbox.writes().map(({ kind, id, state }) => `${kind} ${id} ${state}`);
}

/** What the server was sent, in a few words each. */
export function sentTo({ writes }: ReturnType<typeof postServer>) {
  return writes.map(({ kind, id }) => `${kind} ${id}`);
}

/** Resolves when the first write's attempt has failed. */
export function firstFailure(outbox: Outbox<Post, number>) {
  return until(() => outbox.writes()[0]?.error && outbox.writes()[0]!.state !== 'sending');
}

export function httpError(status: number, more: object = {}) {
  return { status, message: `Status ${status}`, ...more };
}
