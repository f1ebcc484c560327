import { createDownloads } from 'ngx-list-store';
import { belongsTo, type Post, postServer, postsOf, type Query } from './posts';
import { signedInTab } from './tab';

export function matches(post: Post, query: Query) {
  return belongsTo(post, query) && post.title.includes(query.search ?? '');
}

/** A tab with downloads of a server's posts. One with no search covers the others of its status. */
export function downloadPosts(server = postServer(300), overrides = {}, tab = signedInTab()) {
  const posts = postsOf(tab, server, { belongsTo: matches, ...overrides });
  const covers = (downloaded: Query, wanted: Query) =>
    !downloaded.search && (downloaded.status ?? wanted.status) === wanted.status;
  const downloads = tab.show(() => createDownloads(posts, { covers }));
  return {
    tab,
    server,
    posts,
    downloads,
    status: () => downloads.all()[0],
    show: (query: Query) => tab.show(() => posts.list(query)),
    another: () => downloadPosts(server, overrides, tab.another()),
    restart: async (more = {}) =>
      downloadPosts(server, { ...overrides, ...more }, await tab.restart()),
  };
}
