import { ErrorHandler } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { drained, firstFailure, goOffline, loaded, writePosts } from '../../specs/outbox';
import { keysOf, post, postServer, textsOf } from '../../specs/posts';
import { signedInTab } from '../../specs/tab';
import { stable } from '../../specs/waiting';

/** Version 1 has a `name` where version 2 has a `title`. */
const oldPost = (id: number): any => ({ id, name: `Old ${id}`, status: 'publish' });
const upgrade = ({ id, name }) => post(id, { title: name });
const belongsTo = ({ title }) => title.length > 0;

async function leaveOldWork() {
  const server = postServer(1);
  const { posts, outbox, tab } = await loaded(
    writePosts(signedInTab(), server, { cacheVersion: 1 }),
  );
  await posts.putLocal(oldPost(-1));
  server.fail(undefined, 'write');
  await outbox.create(oldPost(-2));
  await firstFailure(outbox);
  const goOnline = goOffline();
  await outbox.create(oldPost(-3));
  server.release();
  const next = await tab.restart();
  const reopen = (more: object) =>
    loaded(writePosts(next, server, { cacheVersion: 2, belongsTo, ...more }));
  return { server, goOnline, reopen };
}

describe('a draft or a create from an earlier cacheVersion', () => {
  it('shows through upgradeLocal, and is sent so unless it has been attempted', async () => {
    const { server, goOnline, reopen } = await leaveOldWork();
    const upgradeLocal = jasmine.createSpy().and.callFake(upgrade);
    const { list, outbox } = await reopen({ upgradeLocal, belongsTo: () => true });
    expect(textsOf(list)).toEqual(['Old -3', 'Old -2', 'Old -1', 'Post 1']);
    expect(upgradeLocal.calls.allArgs().map(([, version]) => version)).toEqual([1, 1, 1]);
    goOnline();
    await drained(outbox);
    expect(server.writes.slice(-2).map(({ data }) => data)).toEqual([
      oldPost(-2),
      upgrade(oldPost(-3)),
    ]);
  });

  it("has a row beside the server's, though belongsTo cannot read it", async () => {
    const { list } = await (await leaveOldWork()).reopen({});
    expect([keysOf(list), list.listError()]).toEqual([[-3, -2, -1, 1], null]);
  });

  it('has no section if its meta cannot be read', async () => {
    const metaOf = ({ month }) => month.trim();
    const { tab, posts } = await (await leaveOldWork()).reopen({ metaOf });
    const list = tab.show(() => posts.list({}, { sectionOf: ({ meta }) => meta!.trim() }));
    await stable();
    expect(textsOf(list)).toEqual(['item', 'item', 'item', 'month 1', 'Post 1']);
  });

  it('stays as it is, and is reported, if upgradeLocal fails', async () => {
    const handled = spyOn(TestBed.inject(ErrorHandler), 'handleError');
    const { list } = await (await leaveOldWork()).reopen({ upgradeLocal: () => post(7) });
    expect((list.data().at(2) as any).item).toEqual(oldPost(-1));
    expect(handled.calls.allArgs().join()).toMatch(/Item -1 .* upgradeLocal failed.*Keep the id/);
  });
});

describe('a call keeps what it was given, though the object is reset at once:', () => {
  const calls = {
    putLocal: [-2, ({ posts }, form) => posts.putLocal(form)],
    put: [2, ({ posts }, form) => posts.put([form])],
    promote: [2, ({ posts }, form) => posts.promote(-1, form)],
    create: [-2, ({ outbox }, form) => outbox.create(form)],
  } as const;
  for (const [name, [id, call]] of Object.entries(calls)) {
    it(name, async () => {
      const page = await loaded(writePosts(signedInTab(), postServer(1)));
      goOffline();
      await page.posts.putLocal(post(-1));
      const form = post(id, { title: 'Typed' });
      const stored = call(page, form);
      form.title = '';
      await stored;
      expect(textsOf(page.list)).toContain('Typed');
      expect(textsOf((await page.restart()).list)).toContain('Typed');
    });
  }
});
