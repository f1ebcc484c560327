import { HttpErrorResponse, HttpHeaders } from '@angular/common/http';
import { PLATFORM_ID } from '@angular/core';
import { keysOf, postServer, showIds } from '../../specs/posts';
import { Tab } from '../../specs/tab';
import { nextTask, stable, until } from '../../specs/waiting';

describe('a failed request', () => {
  const failures = [
    [new TypeError('Failed to fetch'), 'network', 3],
    [new HttpErrorResponse({ status: 0 }), 'network', 3],
    [new Response(null, { status: 408 }), 'timeout', 3],
    [new Response(null, { status: 429 }), 'generic', 3],
    [new HttpErrorResponse({ status: 503 }), 'generic', 3],
    [new HttpErrorResponse({ status: 400 }), 'generic', 1],
    [new Response(null, { status: 401 }), 'permission', 1],
    [new Response(null, { status: 419 }), 'permission', 1],
    [new Response(null, { status: 425 }), 'generic', 3],
    [new Response(null, { status: 500 }), 'generic', 3],
    [new Response(null, { status: 504 }), 'timeout', 3],
    [new SyntaxError('Unexpected token <'), 'parse', 1],
    [new TypeError('x is not a function'), 'generic', 1],
    [new TypeError("Cannot read properties of null (reading 'network')"), 'generic', 1],
    [new TypeError('The Internet connection appears to be offline.'), 'network', 3],
    [Object.assign(new TypeError('Keine Verbindung.'), { stack: undefined }), 'network', 3],
  ] as const;

  /** Refreshes on a mocked clock, and gives the time of each request. */
  async function refreshTimes(server, list) {
    const times: number[] = [];
    server.requests.length = 0;
    jasmine.clock().install();
    try {
      void list.fetchFirstPage();
      for (let now = 0; list.isFetchingFirstPage(); now += 50) {
        await nextTask();
        while (times.length < server.requests.length) times.push(now);
        jasmine.clock().tick(50);
      }
    } finally {
      jasmine.clock().uninstall();
    }
    return times;
  }

  async function loadedList(defaults: object = {}) {
    const server = postServer(3);
    const list = showIds(
      new Tab({ account: 'ann', storage: 'memory', defaults: { retries: 2, ...defaults } }),
      server,
    );
    await stable();
    return { server, list };
  }

  for (const [thrown, type, attempts] of failures) {
    const name = 'status' in thrown ? `status ${thrown.status}` : thrown.message;
    it(`with ${name} is a ${type} error after ${attempts} attempts`, async () => {
      const { server, list } = await loadedList();
      server.fail(thrown);
      expect((await refreshTimes(server, list)).length).toBe(attempts);
      expect([list.listError()!.type, list.listError()!.cause]).toEqual([type, thrown]);
      expect(keysOf(list)).toEqual([1, 2, 3]);
    });
  }

  it("with the 504 that Angular's service worker makes up is a network error", async () => {
    const { server, list } = await loadedList({ retries: 0 });
    const [status, statusText] = [504, 'Gateway Timeout'];
    const typeOf = async (headers: object) => {
      server.fail(
        new HttpErrorResponse({ status, statusText, headers: new HttpHeaders({ ...headers }) }),
      );
      await list.fetchFirstPage();
      return list.listError()!.type;
    };
    expect([await typeOf({}), await typeOf({ 'Content-Type': 'text/html' })]).toEqual([
      'network',
      'timeout',
    ]);
  });

  it('shows at once on a server, whatever Retry-After says', async () => {
    const server = postServer(3);
    server.fail({ status: 503, headers: new Headers({ 'Retry-After': '50' }) });
    const tab = new Tab({ defaults: { retries: 2 } }, [
      { provide: PLATFORM_ID, useValue: 'server' },
    ]);
    const first = showIds(tab, server);
    await until(first.listError);
    const second = showIds(tab, server, {}, { search: 'later' });
    await stable();
    expect([second.listError()!.status, server.requests.length]).toEqual([503, 1]);
  });

  it('backs off further each time, with jitter', async () => {
    const { server, list } = await loadedList({ retries: 3 });
    server.fail();
    const random = spyOn(Math, 'random').and.returnValue(0);
    expect(await refreshTimes(server, list)).toEqual([0, 200, 600, 1400]);
    random.and.returnValue(0.5);
    expect(await refreshTimes(server, list)).toEqual([0, 300, 900, 2100]);
  });

  it('waits as long as Retry-After says', async () => {
    const { server, list } = await loadedList({ retries: 1 });
    const headers = new HttpHeaders({ 'Retry-After': '3' });
    server.fail(new HttpErrorResponse({ status: 429, headers }));
    expect(await refreshTimes(server, list)).toEqual([0, 3000]);
    expect(list.listError()!.retryAfter).toBe(3000);
  });

  it('is aborted when it times out', async () => {
    const { server, list } = await loadedList({ retries: 0, timeout: 5000 });
    server.hold();
    await refreshTimes(server, list);
    expect([list.listError()!.type, server.requests[0]!.state]).toEqual(['timeout', 'aborted']);
  });

  it('is the only one that a retry repeats', async () => {
    const server = postServer(500);
    const list = showIds(new Tab(), server);
    await stable();
    server.fail();
    await list.loadMore();
    expect([list.state(), list.listError()!.operation]).toEqual(['error', 'load-more']);
    server.release();
    await list.retry();
    expect(server.requests.map(({ offset }) => offset)).toEqual([0, 55, 55]);
  });

  it('is repeated on going online', async () => {
    const server = postServer(3);
    server.fail();
    const list = showIds(new Tab(), server);
    await until(list.listError);
    server.release();
    window.dispatchEvent(new Event('online'));
    await stable();
    expect([list.listError(), keysOf(list)]).toEqual([null, [1, 2, 3]]);
  });
});
