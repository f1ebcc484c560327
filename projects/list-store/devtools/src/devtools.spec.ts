import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { createDownloads, paginate, selection } from 'ngx-list-store';
import { inspect, provideListDevtools } from 'ngx-list-store/devtools';
import { scrollList } from 'ngx-list-store/testing';
import { drained, firstFailure, httpError, loaded, writePosts } from '../../specs/outbox';
import { edit, post, postServer, postsOf, showIds, span } from '../../specs/posts';
import { signedInTab, Tab } from '../../specs/tab';
import { stable, until } from '../../specs/waiting';

function open(count = 500, { tab = new Tab(), options = {}, ...definition }: any = {}) {
  const server = postServer(count);
  const posts = postsOf(tab, server, definition);
  const list = (tab as Tab).show(() => posts.list({}, options));
  return { tab: tab as Tab, server, posts, list, facts: inspect(tab.store) };
}

describe('inspect', () => {
  it('gives each request its reason', async () => {
    const { server, posts, list, facts } = open();
    await stable();
    await list.loadMore();
    edit(server, 1, {});
    await list.fetchFirstPage();
    await stable();
    await posts.refresh();
    expect(facts().requests.map(({ reason }) => reason)).toEqual([
      'The list has never been fetched.',
      '20 items are not stored.',
      'More rows are wanted at the end of the list.',
      'fetchFirstPage() was called.',
      '1 item is listed with another version.',
      'All lists of the type were told to refresh.',
    ]);
    expect(server.requests.length).toBe(6);
    expect(facts().requests[0]).toEqual(
      jasmine.objectContaining({ typeIdentifier: 'posts', outcome: 'answered' }),
    );
  });

  it('keeps the latest 200 requests, as plain values with no items', async () => {
    const { list, facts } = open(5);
    await stable();
    for (let turn = 0; turn < 205; turn++) await list.fetchFirstPage();
    expect(new Set(facts().requests.map(({ reason }) => reason)).size).toBe(1);
    expect(facts().requests.length).toBe(200);
    expect(JSON.parse(JSON.stringify(facts()))).toEqual(facts());
    expect(JSON.stringify(facts())).not.toContain('Post 1');
  });

  it('pictures a list’s runs and holes, for getList too', async () => {
    const { tab, server, list, facts } = open(1000, { options: { randomAccess: true } });
    await stable();
    await scrollList(list, { start: 500, end: 510 });
    await list.fetchFirstPage();
    await scrollList(list, { start: 0, end: 10 });
    await list.fetchFirstPage();
    showIds(tab, server, {}, { status: 'draft' });
    await stable();
    const [jumped, other] = facts().lists;
    expect(jumped!.stretches.map(({ is }) => is)).toEqual(['checked', 'hole', 'unchecked', 'hole']);
    expect([jumped!.stretches[0]!.end, jumped!.stretches[3]!.end]).toEqual([60, 1000]);
    expect([other!.uniqueIdentifier, other!.state]).toEqual([
      '"posts" {"status":"draft"}',
      'fetched',
    ]);
  });

  it('says what waits: fresh, offline, held or queued', async () => {
    const { tab, server, posts, list, facts } = open(5);
    const kinds = () => facts().waits.map(({ is }) => is);
    await stable();
    expect(kinds()).toEqual(['fresh']);
    server.fail();
    await list.fetchFirstPage();
    expect(kinds()).toEqual(['offline']);

    server.fail(httpError(429, { headers: new Headers({ 'Retry-After': '30' }) }));
    await list.retry();
    const held = tab.show(() => posts.list({ search: 'held' }));
    await until(() => facts().waits.some(({ reason }) => reason.includes('Retry-After')));
    server.hold();
    void held.retry();
    for (const at of span(1, 8)) tab.show(() => posts.list({ search: String(at) }));
    await until(() => facts().waits.some(({ reason }) => reason === 'Other reads are under way.'));
    server.release();
    await stable();
    expect(kinds()).not.toContain('queued');
  });

  it('names each page, each repeat, and what a download fetches', async () => {
    const { tab, server, posts, list, facts } = open(100, {
      tab: signedInTab(),
      config: { retries: 1 },
    });
    await stable();
    await tab.show(() => createDownloads(posts)).add({});
    expect(facts().requests[0]!.page).toBe('offset 0, limit 60');
    expect(facts().requests.map(({ reason }) => reason)).not.toContain('');
    server.fail(httpError(503));
    await list.fetchFirstPage();
    expect(facts().requests.at(-1)!.reason).toBe('The last attempt failed.');
    expect(JSON.stringify(facts().waits)).not.toContain('Infinity');
  });

  it('has no closed list that was never fetched', async () => {
    const { tab, list, facts } = open(5);
    await stable();
    await tab.store.clear();
    tab.destroy(list);
    await until(() => facts().lists.length === 0);
    expect(JSON.stringify(facts())).not.toContain('posts');
  });

  it('has the outbox and the downloads', async () => {
    const { tab, server, posts, outbox } = await loaded(writePosts());
    const facts = inspect(tab.store);
    await tab.show(() => createDownloads(posts)).add({});
    expect(facts().downloads).toEqual([
      { typeIdentifier: 'posts', params: {}, state: 'whole', stored: 3, total: 3 },
    ]);
    server.fail(undefined, 'write');
    await outbox.update(1, { title: 'Secret' });
    await firstFailure(outbox);
    await outbox.delete(2, { delay: 60_000 });
    expect(facts().writes.map(({ kind, wait }) => `${kind} ${wait?.is}`)).toEqual([
      'update offline',
      'delete held',
    ]);
    expect(facts().requests.at(-1)!.reason).toBe('The outbox sends the user’s update.');
    expect(JSON.stringify(facts())).not.toContain('Secret');
  });

  it('has nothing of the last account', async () => {
    const account = signal('ann');
    const { tab, list, facts } = open(5, { tab: new Tab({ account }) });
    await stable();
    tab.destroy(list);
    expect(facts().lists.map(({ isOpen }) => isOpen)).toEqual([false]);
    account.set('bob');
    expect([facts().requests, facts().lists]).toEqual([[], []]);
  });
});

describe('the panel', () => {
  async function openPanel() {
    const page = await loaded(writePosts(signedInTab({}, [provideListDevtools()])));
    TestBed.tick();
    const panel = document.querySelector('list-devtools')!.shadowRoot!;
    const click = async (text: string) => {
      [...panel.querySelectorAll<HTMLElement>('button, label')]
        .find((it) => it.textContent!.includes(text))!
        .click();
      await stable();
    };
    await click('Lists');
    return { ...page, panel, click, textOf: (id: string) => panel.getElementById(id)!.innerText };
  }

  it('shows the lists, and their items as text when asked, and goes with the store', async () => {
    const { tab, posts, panel, click, textOf } = await openPanel();
    await posts.put([post(1, { title: '<img src=x>' })]);
    expect(textOf('lists')).toMatch(/fetched, refreshed \d+ s ago\s+1–3 checked/);
    expect(panel.textContent).not.toContain('Post 2');
    await click('Show items');
    expect(textOf('lists')).toContain('"title": "<img src=x>"');
    expect(panel.querySelector('img')).toBeNull();
    tab.close();
    expect(document.querySelector('list-devtools')).toBeNull();
  });

  it('marks a list stale', async () => {
    const { click, textOf } = await openPanel();
    await click('Mark stale');
    expect(textOf('requests')).toContain('The list was marked stale.');
  });

  it('simulates an outage, and its end', async () => {
    const { server, list, outbox, click, textOf } = await openPanel();
    const { length } = server.requests;
    await click('Simulate');
    await list.fetchFirstPage();
    await outbox.update(1, { title: 'Later' });
    await firstFailure(outbox);
    await stable();
    expect([list.listError()?.type, server.requests.length, server.writes]).toEqual([
      'network',
      length,
      [],
    ]);
    expect(textOf('outbox')).toContain('update posts 1: waiting');
    await click('Simulate');
    await drained(outbox);
    expect([list.listError(), server.items[0]!.title]).toEqual([null, 'Later']);
  });
});

describe('in development', () => {
  let logged: jasmine.Spy;
  beforeEach(() => (logged = spyOn(console, 'error')));

  const broken = () => (undefined as any).name;
  for (const name of ['fetchList', 'fetchItems', 'versionOf', 'belongsTo', 'sectionOf']) {
    it(`a mistake in ${name} reaches the console once, with its stack`, async () => {
      const given = name === 'sectionOf' ? { options: { sectionOf: broken } } : { [name]: broken };
      const { posts, list } = open(5, given);
      await stable();
      await list.retry();
      if (name === 'belongsTo')
        for (const id of [6, 7]) await posts.put([post(id)]).catch(() => undefined);
      await stable();
      expect(logged).toHaveBeenCalledOnceWith(jasmine.any(String), jasmine.any(TypeError));
    });
  }

  it('so does a page of the wrong shape', async () => {
    open(5, { fetchList: async () => ({ entries: 5 }) });
    await stable();
    expect(logged).toHaveBeenCalledOnceWith(
      jasmine.any(String),
      jasmine.objectContaining({ type: 'parse' }),
    );
  });

  const mistakes = {
    'a string that is thrown': { fetchList: () => Promise.reject('oops') },
    'a reply that is not JSON': { fetchList: async () => JSON.parse('<html>') },
    'an offset that is ignored': { fetchList: async () => ({ entries: span(1, 60), total: 500 }) },
    'items of the wrong shape, for every row': { fetchItems: async () => ({}) },
  };
  for (const [name, definition] of Object.entries(mistakes)) {
    it(`so does ${name}`, async () => {
      const { list } = open(500, definition);
      await stable();
      await list.loadMore();
      await list.retry();
      expect(logged).toHaveBeenCalledTimes(1);
    });
  }

  it('entries in a bare array get a warning', async () => {
    const warn = spyOn(console, 'warn');
    open(5, { fetchList: async () => [{ id: 1, version: 1 }] });
    await stable();
    expect(warn).toHaveBeenCalledWith(jasmine.stringContaining('these look like entries'));
  });

  it('an outage does not', async () => {
    const { server, list } = open(5);
    for (const error of [
      undefined,
      httpError(500),
      httpError(404),
      new DOMException('', 'TimeoutError'),
    ]) {
      server.fail(error);
      await list.fetchFirstPage();
      expect(list.listError()).not.toBeNull();
    }
    expect(logged).not.toHaveBeenCalled();
  });

  it('the public signals have names', () => {
    const { tab, posts, list } = open(5);
    const [item, pages, selected] = tab.show(
      () => [posts.item(1), paginate(list), selection(list)] as const,
    );
    const nameOf = (it: any) => it[Object.getOwnPropertySymbols(it)[0]!].debugName;
    expect(
      [list.state, item.value, pages.items, selected.count, tab.store.storage].map(nameOf),
    ).toEqual(['list.state', 'item.value', 'paginate.items', 'selection.count', 'store.storage']);
  });
});
