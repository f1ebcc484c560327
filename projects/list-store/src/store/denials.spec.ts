import { HttpErrorResponse, HttpHeaders } from '@angular/common/http';
import { httpError } from '../../specs/outbox';
import { post, postServer, requestsOf, textsOf } from '../../specs/posts';
import { signedInTab, Tab } from '../../specs/tab';
import { showPosts } from '../../specs/tabs';
import { stable, until } from '../../specs/waiting';

async function loadedPosts(tab = signedInTab(), server = postServer(2)) {
  const page = showPosts(tab, server);
  await stable();
  return page;
}

describe('a list whose refresh gets', () => {
  for (const status of [403, 404, 410]) {
    it(`${status} shows the error in place of its rows, everywhere, until it loads`, async () => {
      const { tab, server, list, posts } = await loadedPosts();
      const other = await loadedPosts(tab.another(), server);
      server.fail(httpError(status));
      await list.fetchFirstPage();
      await posts.put([post(9)]);
      await until(other.list.listError);
      server.fail();
      const reloaded = await loadedPosts(tab.another(), server);
      for (const it of [list, other.list, reloaded.list]) {
        expect([textsOf(it), it.listError()!.status, it.state()]).toEqual([[], status, 'error']);
        expect([it.isEmpty(), it.canLoadMore(), it.total()]).toEqual([false, false, undefined]);
      }
      server.release();
      await reloaded.list.retry();
      await stable();
      expect([textsOf(reloaded.list), reloaded.list.listError()]).toEqual([
        ['Post 1', 'Post 2'],
        null,
      ]);
    });
  }

  for (const [name, error] of Object.entries({
    '403 with Retry-After': httpError(403, { headers: new Headers({ 'Retry-After': '1' }) }),
    "a sign-in page's 404": new HttpErrorResponse({ status: 404, url: '/login' }),
    '401, with an account,': httpError(401),
    '500': httpError(500),
  })) {
    it(`${name} keeps its rows`, async () => {
      const { server, list } = await loadedPosts();
      server.fail(error);
      await list.fetchFirstPage();
      await stable();
      expect([textsOf(list), list.state()]).toEqual([['Post 1', 'Post 2'], 'error']);
    });
  }
});

describe('an answer in JSON from an address that is like a sign-in page’s', () => {
  for (const url of ['/api/articles/how-to-login', '/api/tags/sso', '/api/payments/7/authorize']) {
    it(`is the API’s own, for ${url}`, async () => {
      const { server, list } = await loadedPosts();
      const headers = new HttpHeaders({ 'Content-Type': 'application/json' });
      server.fail(new HttpErrorResponse({ status: 404, url, headers }));
      await list.fetchFirstPage();
      expect(list.listError()?.type).toBe('not-found');
    });
  }
});

describe('an item that gets', () => {
  for (const status of [403, 404]) {
    it(`${status} shows the error in place of its value, also after a reload`, async () => {
      const { tab, server, posts } = await loadedPosts();
      const detail = tab.show(() => posts.item(1));
      server.fail(httpError(status), 'items');
      await detail.reload();
      expect([detail.value(), detail.error()!.status]).toEqual([undefined, status]);
      server.fail();
      const next = await loadedPosts(await tab.restart(), server);
      const again = next.tab.show(() => next.posts.item(1));
      await stable();
      expect([again.value(), textsOf(next.list)]).toEqual([undefined, ['failed', 'Post 2']]);
    });
  }
});

describe('with no account, a 401', () => {
  for (const origin of ['list', 'item']) {
    it(`for a loaded ${origin} takes every list and item away, and open ones try once`, async () => {
      const { tab, server, list, posts, show } = await loadedPosts(new Tab());
      const [closed, open, detail] = [
        show({}),
        show({ search: 'a' }),
        tab.show(() => posts.item(1)),
      ];
      await posts.putLocal(post(-1));
      await stable();
      tab.destroy(closed);
      server.fail(httpError(401));
      server.requests.length = 0;
      await (origin === 'list' ? list.fetchFirstPage() : detail.reload());
      await until(() => open.listError() && list.listError() && detail.error());
      await stable();
      expect([textsOf(list), textsOf(open), detail.value()]).toEqual([
        ['Post -1'],
        ['Post -1'],
        undefined,
      ]);
      expect(server.requests.length).toBe(4);
      server.fail();
      const next = showPosts(await tab.restart(), server);
      const reopened = next.show({});
      await stable();
      expect(textsOf(reopened)).toEqual(['Post -1']);
    });
  }

  it('for a list that never loaded leaves the others alone', async () => {
    const { server, list, show } = await loadedPosts(new Tab());
    server.fail(httpError(401));
    show({ status: 'draft' });
    await stable();
    expect([textsOf(list), requestsOf(server, 'list').length]).toEqual([['Post 1', 'Post 2'], 2]);
  });
});
