import { post, textsOf } from '../../specs/posts';
import { recordsOf } from '../../specs/raw-database';
import { twoTabs } from '../../specs/tabs';
import { deferred } from '../../specs/waiting';

async function twoTabsWithDraft() {
  const { a, b } = await twoTabs(0);
  await a.posts.putLocal(post(-1, { title: 'Short' }));
  const stored = async () => (await recordsOf(a.tab.databaseName, 'locals'))[0].item;
  const update = (fields: object, save) => a.posts.update(-1, (it) => ({ ...it, ...fields }), save);
  return { a, b, stored, update };
}

for (const hasReply of [false, true]) {
  describe(`a draft whose saves return ${hasReply ? 'the item' : 'nothing'}`, () => {
    const after = (wait: Promise<unknown>) => (item) =>
      wait.then(() => (hasReply ? item : undefined));
    const atOnce = after(Promise.resolve());

    it('stores a quick update while a slow one is under way, and keeps their order', async () => {
      const { stored, update } = await twoTabsWithDraft();
      const saved = deferred();
      const slow = update({ title: 'First', month: 'May' }, after(saved.promise));
      await update({ title: 'Second' }, atOnce);
      expect((await stored()).title).toBe('Second');
      saved.resolve();
      await slow;
      expect(await stored()).toEqual(post(-1, { title: 'Second', month: 'May' }));
    });

    it("has a slow update, but no stored one, applied over another tab's text", async () => {
      const { b, stored, update } = await twoTabsWithDraft();
      const saved = deferred();
      const slow = update({ month: 'May' }, after(saved.promise));
      await update({ title: 'Quick' }, atOnce);
      await b.posts.putLocal(post(-1, { title: 'Longer' }));
      saved.resolve();
      await slow;
      expect(await stored()).toEqual(post(-1, { title: 'Longer', month: 'May' }));
    });
  });
}

describe('an update whose save stores the draft itself', () => {
  it('is applied once', async () => {
    const { a, stored } = await twoTabsWithDraft();
    const save = (item) => a.posts.putLocal(item);
    await a.posts.update(-1, (it) => ({ ...it, title: `${it.title}!` }), save);
    expect([textsOf(a.list), (await stored()).title]).toEqual([['Short!'], 'Short!']);
  });
});
