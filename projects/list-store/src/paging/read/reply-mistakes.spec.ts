import { HttpErrorResponse } from '@angular/common/http';
import { keysOf, post, postServer, postsOf, showIds, span } from '../../../specs/posts';
import { Tab } from '../../../specs/tab';
import { stable } from '../../../specs/waiting';

describe('a mistake in a reply', () => {
  let warnings: string[];
  beforeEach(() => {
    warnings = [];
    spyOn(console, 'warn').and.callFake((text) => warnings.push(text));
  });

  async function listWith(reply: object, paging?: string) {
    const list = showIds(new Tab(), postServer(0), { paging, fetchList: async () => reply });
    await stable();
    await list.fetchFirstPage();
    return list;
  }

  const mistakes = [
    ['cursor', { next: 'abc' }, /"next" is ignored. Pass it as nextCursor/],
    ['cursor', { pageInfo: { endCursor: 'abc' } }, /"pageInfo" but no nextCursor/],
    ['offset', { total: 2, has_more: false }, /"has_more" is ignored. Pass it as canLoadMore/],
    ['offset', { canLoadMore: false, count: 2 }, /"count" is ignored. Pass it as total/],
    ['offset', { canLoadMore: false, total: '2' }, /total is text/],
  ] as const;
  for (const [paging, fields, warning] of mistakes) {
    it(`such as ${JSON.stringify(fields)} is named, once`, async () => {
      await listWith({ entries: [1, 2], ...fields }, paging);
      expect(warnings).toEqual([jasmine.stringMatching(warning)]);
    });
  }

  it('of a wrong shape says what came, once for each type', async () => {
    const errors = spyOn(console, 'error');
    const tab = new Tab();
    const fetchList = async () => ({ results: [], count: 0 });
    for (const typeIdentifier of ['posts', 'pages']) {
      const posts = postsOf(tab, postServer(0), { typeIdentifier, fetchList });
      for (const search of ['a', 'b']) tab.show(() => posts.list({ search }));
    }
    await stable();
    const logged = errors.calls.allArgs().map(([, error]) => String(error));
    expect(logged.sort()).toEqual([
      jasmine.stringMatching(/"pages".*It gave { results, count }/),
      jasmine.stringMatching(/"posts".*It gave { results, count }/),
    ]);
  });

  it('is not seen in a last page that is in order', async () => {
    await listWith({ entries: [1, 2] }, 'cursor');
    await listWith({ entries: [1, 2], next: null, nextCursor: null }, 'cursor');
    expect(warnings).toEqual([]);
  });

  it('of whole items as entries is named', async () => {
    const tab = new Tab();
    const fetchList = async () => ({ entries: [post(1)], total: 1 });
    tab.show(() => postsOf(tab, postServer(1), { fetchList }).list({}));
    await stable();
    expect(warnings).toEqual([jasmine.stringMatching(/whole items.*Pass them as items/)]);
  });

  it('of a total of 0 beside rows leaves the total unknown', async () => {
    const fetchList = async (_, { offset, limit }) => ({
      entries: span(1, 150).slice(offset, offset + limit),
      total: 0,
    });
    const list = showIds(new Tab(), postServer(0), { fetchList });
    list.setRange({ start: 0, end: 200 });
    await stable();
    expect([keysOf(list).length, list.total(), list.state()]).toEqual([150, undefined, 'fetched']);
  });
});

describe('HttpClient’s own timeout', () => {
  it('is a timeout, not a network failure', async () => {
    const server = postServer(1);
    const error = new DOMException('Request timed out', 'TimeoutError');
    server.fail(new HttpErrorResponse({ status: 0, error }));
    const list = showIds(new Tab(), server);
    await stable();
    expect(list.listError()?.type).toBe('timeout');
  });
});
