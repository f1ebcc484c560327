import { DestroyRef, ErrorHandler, inject, Injectable, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { ListStoreService, paginate, provideListStore } from 'ngx-list-store';
import { createOutbox } from 'ngx-list-store/outbox';
import { provideTestListStore } from 'ngx-list-store/testing';
import { site } from '../../specs/accounts';
import { drained, firstFailure, goOffline, httpError, sentTo } from '../../specs/outbox';
import { post, postServer, postsOf, showIds, textsOf } from '../../specs/posts';
import { recordsOf } from '../../specs/raw-database';
import { Tab } from '../../specs/tab';
import { movableClock, muteTabs } from '../../specs/tabs';
import { deferred, stable, until } from '../../specs/waiting';

for (const storage of ['indexeddb', 'memory']) {
  describe(`another account, with storage in ${storage},`, () => {
    it('has its own rows, drafts and writes, which return with it', async () => {
      const { open, ann, bob } = site();
      const { list, posts, outbox, signIn, store } = await open('ann', { storage });
      ann.fail(httpError(401), 'write');
      await posts.putLocal(post(-1, { title: 'Draft' }));
      await outbox.create(post(-2, { title: 'Waiting' }));
      await firstFailure(outbox);

      await signIn('bob');
      expect([textsOf(list), outbox.writes(), await store.unsavedCount()]).toEqual([
        ['bob 1', 'bob 2'],
        [],
        0,
      ]);
      ann.release();
      await signIn('ann');
      await drained(outbox);
      expect(textsOf(list)).toEqual(['Waiting', 'Draft', 'ann 1', 'ann 2']);
      expect([ann.items.length, bob.writes]).toEqual([3, []]);
    });

    it('sees nothing of the last, from the very moment of the change', async () => {
      const { open, cookie } = site();
      const { tab, posts, outbox, account, store } = await open('ann', { storage });
      const kept = tab.show(() => posts.list({}, { keepPrevious: true }));
      const pages = tab.show(() => paginate(posts.list({})));
      const detail = tab.show(() => posts.item(1));
      const ids = showIds(tab, postServer(2), {}, { search: 'ids' });
      await outbox.delete(2, { delay: 60_000 });
      await stable();
      const shown = () => [
        ...[textsOf(kept), pages.items(), outbox.writes()].map(({ length }) => length),
        ...[ids.data().length, detail.value()?.title, outbox.stateOf(2)],
      ];
      expect(shown()).toEqual([1, 1, 1, 2, 'ann 1', 'waiting']);
      account.set((cookie.user = 'bob'));
      expect([shown(), store.isSuperseded()]).toEqual([[0, 0, 0, 0, undefined, undefined], false]);
      await stable();
      expect(shown()).toEqual([2, 2, 0, 2, 'bob 1', undefined]);
    });

    it('is not touched by what began before it', async () => {
      const { open, ann, bob } = site();
      const { list, posts, outbox, signIn } = await open('ann', { storage });
      const saved = deferred();
      ann.hold();
      void list.fetchFirstPage();
      const update = expectAsync(
        posts.update(
          1,
          (it) => it,
          () => saved.promise,
        ),
      ).toBeRejected();
      await ann.whenHeld();
      const stored = [posts.putLocal(post(-1)), outbox.update(2, { title: 'Late' })];
      await signIn('bob');
      ann.release();
      saved.resolve(post(1, { title: 'Saved' }));
      await Promise.all([update, ...stored]);
      await stable();
      expect([textsOf(list), bob.writes]).toEqual([['bob 1', 'bob 2'], []]);
      await signIn('ann');
      await drained(outbox);
      expect(textsOf(list)).toEqual(['Post -1', 'ann 1', 'Late']);
    });
  });
}

describe('while the account is not known', () => {
  it('nothing is read, fetched or sent, and a change is refused with the reason', async () => {
    const { open, ann } = site();
    const first = await open('ann');
    const goOnline = goOffline();
    await first.outbox.delete(1);
    first.tab.close();
    goOnline();
    ann.requests.length = 0;
    const opening = spyOn(indexedDB, 'open').and.callThrough();
    const { list, posts, outbox, signIn } = await open(undefined);
    await Promise.all([list.fetchFirstPage(), posts.refresh()]);
    for (const call of [posts.putLocal(post(-1)), posts.put([post(1)]), outbox.delete(2)]) {
      await expectAsync(call as Promise<any>).toBeRejectedWithError(/not known yet whose data/);
    }
    expect([list.state(), list.isEmpty(), opening.calls.count()]).toEqual(['idle', false, 0]);
    expect([ann.requests, ann.writes]).toEqual([[], []]);
    await signIn('ann');
    await drained(outbox);
    expect([textsOf(list), sentTo(ann)]).toEqual([['ann 2'], ['delete 1']]);
  });

  for (const bad of ['', NaN, { id: 1 }]) {
    it(`as after the function has given ${JSON.stringify(bad)}, which is reported`, async () => {
      const handled = spyOn(TestBed.inject(ErrorHandler), 'handleError');
      const { list, account } = await site().open('ann');
      account.set(bad as any);
      expect([list.state(), textsOf(list)]).toEqual(['idle', []]);
      expect(handled.calls.allArgs().join()).toMatch(
        /account function gave .* Return the user's id/,
      );
    });
  }
});

describe('the account option', () => {
  it('may inject a service that uses the store as it is created', async () => {
    const server = postServer(1);
    @Injectable({ providedIn: 'root' })
    class Auth {
      readonly user = signal<number | string>(7);
      readonly store = inject(ListStoreService);
      readonly posts = postsOf(this as any, server);
      readonly outbox = createOutbox(this.posts, server);
      readonly list = this.posts.list({}, { destroyRef: inject(DestroyRef) });
    }
    const account = () => inject(Auth).user();
    TestBed.configureTestingModule({ providers: [provideTestListStore({ account })] });
    const { list, outbox, user } = TestBed.inject(Auth);
    await outbox.create(post(-1));
    await drained(outbox);
    user.set('7');
    expect(textsOf(list)).toEqual(['Post -1', 'Post 1']);
  });

  it('is refused unless it is text or a function', () => {
    for (const account of ['', 7, null] as any[]) {
      expect(() => provideListStore({ account })).toThrowError(/^account is .* Give a function/);
    }
  });

  it('is needed for an outbox on a persistent store, and only there', () => {
    const create = (tab: Tab, server = postServer(0)) =>
      tab.show(() => createOutbox(postsOf(tab, server), server));
    expect(() => create(new Tab())).toThrowError(/Add provideListStore\(\{ account: /);
    expect(() => create(new Tab({ storage: 'memory' }))).not.toThrow();
  });
});

describe('a tab that another has superseded', () => {
  for (const [name, next] of [
    ['signed in as someone else', 'bob'],
    ['signed out', null],
  ] as const) {
    it(`neither fetches nor sends once that has ${name}, though it heard nothing`, async () => {
      const { open, server } = site();
      const first = await open('ann');
      const goOnline = goOffline();
      await first.outbox.update(1, { title: 'Waiting' });
      const second = await open('ann');
      const unmute = muteTabs();
      await second.signIn(next);
      const calls = ['fetchList', 'update'].map((it) => spyOn(server, it).and.callThrough());
      const save = jasmine.createSpy();
      goOnline();
      await Promise.all([first.list.fetchFirstPage(), first.outbox.retry()]);
      await expectAsync(first.posts.update(2, (it) => it, save)).toBeRejectedWithError(
        /Another tab/,
      );
      await stable();
      expect([...calls, save].map((it) => it.calls.count())).toEqual([0, 0, 0]);
      expect([first, second].map(({ store }) => store.isSuperseded())).toEqual([true, false]);
      expect([textsOf(first.list), first.list.listError()!.type]).toEqual([
        ['Waiting', 'ann 2'],
        'permission',
      ]);

      unmute();
      await second.signIn('ann');
      await until(() => !first.store.isSuperseded() && !first.list.listError());
      await drained(first.outbox);
    });
  }

  it('loads again what was cleared, when its user signs in again', async () => {
    const { open } = site();
    const first = await open('ann');
    const detail = first.tab.show(() => first.posts.item(1));
    const second = await open('ann');
    await second.signIn(null);
    await second.store.clear();
    await until(() => first.list.state() === 'idle');
    await second.signIn('ann');
    await until(() => textsOf(first.list)[0] === 'ann 1' && !detail.isLoading());
    expect(detail.value()!.title).toBe('ann 1');
  });

  it('goes on when its own account agrees', async () => {
    const { open } = site();
    const first = await open('ann');
    const second = await open('bob');
    await until(first.store.isSuperseded);
    await first.signIn('bob');
    await first.posts.put([post(9)]);
    await until(() => textsOf(second.list).length === 3);
    expect([first, second].map(({ store }) => store.isSuperseded())).toEqual([false, false]);
  });

  it('keeps no reply that may have been made for the other', async () => {
    const { open, cookie, bob } = site();
    const first = await open('ann');
    const second = await open('ann');
    cookie.user = 'bob';
    bob.hold();
    const refreshed = first.list.fetchFirstPage();
    const request = await bob.whenHeld();
    second.account.set('bob');
    TestBed.tick();
    bob.items.length = 0;
    request.release();
    await refreshed;
    expect(first.list.listError()!.message).toContain('Another tab');
  });

  it('knows it from the message where localStorage is denied', async () => {
    for (const method of ['getItem', 'setItem'] as const)
      spyOn(Storage.prototype, method).and.throwError('Denied');
    const { open } = site();
    const first = await open('ann');
    const second = await open('bob');
    await until(first.store.isSuperseded);
    expect(second.store.isSuperseded()).toBeFalse();
  });
});

describe('clear', () => {
  async function withDrafts() {
    const all = site();
    const page = await all.open('ann');
    await page.posts.putLocal(post(-1));
    await page.signIn('bob');
    await page.posts.putLocal(post(-1));
    const counts = async () => {
      const { signIn, store } = await all.open('ann');
      const first = await store.unsavedCount();
      await signIn('bob');
      return [first, await store.unsavedCount()];
    };
    return { ...all, ...page, counts };
  }

  it("drops the account's data, and no other's", async () => {
    const { store, counts, list, signIn } = await withDrafts();
    await store.clear();
    expect([list.state(), textsOf(list)]).toEqual(['idle', []]);
    await signIn(null);
    expect(textsOf(list)).toEqual(['null 1', 'null 2']);
    await store.clear();
    expect(await counts()).toEqual([1, 0]);
  });

  for (const next of [null, undefined]) {
    it(`drops the last account's once the user is ${next}`, async () => {
      const { store, counts, account, posts } = await withDrafts();
      const late = posts.putLocal(post(-2));
      account.set(next);
      await Promise.all([store.clear(), late]);
      expect(await counts()).toEqual([1, 0]);
    });
  }

  it("drops the last account's on the next page, though localStorage was emptied", async () => {
    const { tab, open, counts } = await withDrafts();
    tab.close();
    localStorage.clear();
    await (await open(null)).store.clear();
    expect(await counts()).toEqual([1, 0]);
  });

  it('leaves a tab of another account alone', async () => {
    const { open, store, list } = await withDrafts();
    const other = await open('ann');
    await other.store.clear();
    await until(store.isSuperseded);
    expect([textsOf(list).length, await store.unsavedCount()]).toEqual([3, 1]);
  });
});

describe('unsavedCount', () => {
  it('counts the drafts and writes of types that are not open, and a published draft once', async () => {
    const { tab, posts, outbox, server } = await site().open('ann');
    goOffline();
    await postsOf(tab, server, { typeIdentifier: 'pages' }).putLocal(post(-1));
    await posts.putLocal(post(-1));
    await outbox.create(post(-1));
    await outbox.update(1, { title: 'Edited' });
    expect(await (await tab.restart()).store.unsavedCount()).toBe(3);
  });
});

describe("another account's", () => {
  it('cache expires, and its drafts and writes do not', async () => {
    const { open, databaseName } = site();
    const { posts, outbox, signIn, tab } = await open('ann');
    await posts.putLocal(post(-1));
    await outbox.delete(1, { delay: 2 ** 31 - 1 });
    await signIn('bob');
    tab.close();
    const counts = async () => {
      const tables = ['lists', 'items', 'locals', 'outbox'];
      const all = await Promise.all(tables.map((it) => recordsOf(databaseName, it)));
      return `${all.map(({ length }) => length)}`;
    };
    expect(await counts()).toBe('1,2,1,1');
    movableClock()(8 * 86_400_000);
    await open('bob');
    await until(async () => (await counts()) === '0,0,1,1');
  });

  it('database is still found when the first one has been lost', async () => {
    const { open, databaseName } = site();
    const { posts, signIn, tab } = await open('ann');
    await signIn('bob');
    await posts.putLocal(post(-1));
    tab.close();
    indexedDB.deleteDatabase(databaseName);
    expect(await (await open('bob')).store.unsavedCount()).toBe(1);
  });
});
