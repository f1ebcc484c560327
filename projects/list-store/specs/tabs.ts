import { belongsTo, postServer, postsOf, type Query } from './posts';
import { Tab } from './tab';
import { stable } from './waiting';

/** A tab that shows the published posts of a server. */
export function showPosts(tab: Tab, server = postServer(3), overrides = {}) {
  const posts = postsOf(tab, server, { belongsTo, ...overrides });
  const show = (query: Query) => tab.show(() => posts.list(query));
  return { tab, server, posts, show, list: show({ status: 'publish' }) };
}

export async function twoTabs(count = 3) {
  const server = postServer(count);
  const a = showPosts(new Tab({ defaults: { staleTime: Infinity } }), server);
  await a.list.retry();
  await stable();
  const b = showPosts(a.tab.another(), server);
  await stable();
  return { a, b, server };
}

/** No tab hears of another until the returned function is called, and those messages are lost. */
export function muteTabs() {
  const spy = spyOn(BroadcastChannel.prototype, 'postMessage');
  return () => void spy.and.callThrough();
}

/** Returns the way to set the wall clock off by some ms. Timers are not affected. */
export function movableClock() {
  const { now } = Date;
  let offset = 0;
  spyOn(Date, 'now').and.callFake(() => now() + offset);
  return (ms: number) => void (offset = ms);
}
