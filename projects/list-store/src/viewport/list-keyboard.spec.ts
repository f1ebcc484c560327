import { postsOf, servePosts, show } from '../../specs/viewport/posts-stage';
import { type Stage } from '../../specs/viewport/stage';

const focusedText = () => document.activeElement!.textContent!.trim();

function expectFocusInView(stage: Stage<unknown>) {
  const header = stage.find('.list-stuck');
  const row = document.activeElement!.closest('.list-row')!;
  expect(stage.topOf(row)).toBeGreaterThanOrEqual((header ? stage.bottomOf(header) : 0) - 1);
  expect(stage.bottomOf(row)).toBeLessThanOrEqual(401);
}

async function focusedList(sectionSize?: number) {
  const posts = servePosts(300, [], 300);
  posts.sectionSize = sectionSize;
  const stage = await show().settle();
  stage.scroller.focus();
  return { stage, posts };
}

describe('list-viewport by keyboard', () => {
  it('steps through the items with the arrows, past headers, and keeps them in view', async () => {
    const { stage } = await focusedList(5);
    for (let id = 0; id < 14; id++) {
      expect(stage.press('ArrowDown')).toBeFalse();
      expect(focusedText()).toBe(`Post ${id}`);
      expectFocusInView(stage);
    }
    for (const id of [12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0, 0]) {
      stage.press('ArrowUp');
      expect(focusedText()).toBe(`Post ${id}`);
      expectFocusInView(stage);
    }
  });

  it('goes to either end, and keeps the focus while the row loads', async () => {
    const { stage } = await focusedList(50);
    stage.press('End');
    await stage.settle();
    expect(focusedText()).toBe('Post 299');
    expectFocusInView(stage);
    stage.press('Home');
    await stage.settle();
    expect([focusedText(), stage.scroller.scrollTop]).toEqual(['Post 0', 0]);
  });

  it('pages by nearly a screen', async () => {
    const { stage } = await focusedList();
    const row = stage.visibleRows().at(-1)!;
    const top = stage.topOf(row);
    stage.press('PageDown');
    expect(stage.topOf(row)).toBeCloseTo(top - 360, 0);
    expect(document.activeElement).toBe(stage.visibleRows().find((it) => stage.topOf(it) >= 0)!);
    stage.press('PageUp');
    expect([focusedText(), stage.scroller.scrollTop]).toEqual(['Post 0', 0]);
  });

  it("follows a row's link on Enter, and the row renders the result", async () => {
    const { stage } = await focusedList();
    await stage.scrollBy(2000);
    await stage.settle();
    stage.press('ArrowDown');
    stage.press('Enter');
    await stage.settle();
    expect(document.activeElement!.querySelector('.open')).not.toBeNull();
  });

  it('leaves the keys to a field in a row', async () => {
    const { stage } = await focusedList();
    const input = stage.row(1).querySelector('input')!;
    input.focus();
    expect(['ArrowDown', 'End', 'Enter'].map((key) => stage.press(key))).toEqual([
      true,
      true,
      true,
    ]);
    expect(document.activeElement).toBe(input);
  });

  it('lets Tab enter at the rows in view, and Ctrl+End and Ctrl+Home leave them', async () => {
    const { stage } = await focusedList();
    await stage.viewport.scrollToIndex(100);
    expect(stage.press('Tab')).toBeTrue();
    expect(document.activeElement).toBe(stage.row(100));
    stage.press('Home', { ctrlKey: true });
    expect(document.activeElement).toBe(stage.scroller);
    stage.press('End', { ctrlKey: true });
    expect(document.activeElement).toBe(stage.scroller.nextElementSibling);
  });

  describe('focus', () => {
    it('survives its row scrolling away, with what was typed, and goes on from there', async () => {
      const { stage } = await focusedList();
      const input = stage.row(2).querySelector('input')!;
      input.focus();
      input.value = 'draft';
      await stage.settle();
      await stage.scrollBy(12_000);
      await stage.settle();
      expect(document.activeElement).toBe(input);
      expect(stage.row(3)).toBeNull();
      stage.expectFilled();

      stage.press('Tab');
      expect([document.activeElement, input.value]).toEqual([input, 'draft']);
      expectFocusInView(stage);
      expect(stage.row(3)).not.toBeNull();
    });

    it('survives its row moving', async () => {
      const { stage, posts } = await focusedList();
      const link = stage.row(3).querySelector('a')!;
      link.focus();
      posts.server.items.unshift(...posts.server.items.splice(3, 1));
      await stage.host.list.fetchFirstPage();
      await stage.settle();
      expect(stage.row(0).contains(link)).toBeTrue();
      expect(document.activeElement).toBe(link);
    });

    it('passes to the next row when its own is removed', async () => {
      const { stage, posts } = await focusedList();
      stage.row(2).querySelector('a')!.focus();
      posts.all.hide([2]);
      await stage.settle();
      expect(focusedText()).toBe('Post 3');
    });

    it('stays in the list when Retry goes away', async () => {
      const { stage, posts } = await focusedList();
      posts.server.fail();
      await stage.host.list.fetchFirstPage();
      await stage.settle();
      posts.server.release();
      const button = stage.find('.list-error button')!;
      button.focus();
      button.click();
      await stage.settle();
      expect(document.activeElement).toBe(stage.scroller);
    });

    it('is not taken from elsewhere', async () => {
      const { stage, posts } = await focusedList();
      stage.press('ArrowDown');
      (document.activeElement as HTMLElement).blur();
      await posts.all.putLocal(postsOf(-1, 0)[0]!);
      await stage.settle();
      expect(document.activeElement).toBe(document.body);
    });
  });
});
