import { Overlay } from '@angular/cdk/overlay';
import { TestBed } from '@angular/core/testing';
import { type Layout, serveLayout, showLayout } from '../../specs/viewport/layout-stage';
import { postsOf } from '../../specs/viewport/posts-stage';
import { nextFrame, painted, until } from '../../specs/viewport/stage';

async function open(layout: Layout, sectionSize?: number) {
  const posts = serveLayout(layout, 500, sectionSize);
  let next = 10_000;
  /** Newest first, on the server too. */
  const push = (arriving: number) => {
    const items = postsOf(next, (next += arriving)).reverse();
    posts.server.items.unshift(...items);
    return posts.all.put(items);
  };
  return { posts, push, stage: await showLayout().settle() };
}

const LAYOUTS: Layout[] = [
  { scroller: 'own box' },
  { scroller: 'own box', isReversed: true },
  { scroller: 'window', isGrid: true },
];

for (const layout of LAYOUTS) {
  describe(`rows that arrive in ${JSON.stringify(layout)}`, () => {
    const away = layout.isReversed ? -1 : 1;

    it('show, and are not counted, while the view is at the start', async () => {
      const { stage, push } = await open(layout);
      await push(200);
      await stage.settle();
      expect(stage.ids()).toContain(10_199);
      expect([stage.viewport.isAtStart(), stage.viewport.unseenCount()]).toEqual([true, 0]);
    });

    it("are counted elsewhere, without the user's own, until they have been in view", async () => {
      const { stage, push, posts } = await open(layout);
      await stage.scrollBy(away * 900);
      await stage.settle();
      await push(3);
      await posts.all.putLocal({ id: -1, title: 'Mine' });
      await push(200);
      await posts.all.promote(-1, { id: 20_000, title: 'Post 20000' });
      await posts.all.remove([0, 10_001]);
      await stage.settle();
      expect([stage.viewport.isAtStart(), stage.viewport.unseenCount()]).toEqual([false, 202]);

      await stage.viewport.scrollToIndex(100);
      await stage.settle();
      expect(stage.viewport.unseenCount()).toBe(stage.viewport.visibleRange().start);
      await stage.viewport.scrollToIndex(0, { align: layout.isReversed ? 'bottom' : 'top' });
      await stage.settle();
      expect([stage.viewport.isAtStart(), stage.viewport.unseenCount()]).toEqual([true, 0]);
    });

    it('do not count in another query', async () => {
      const { stage, push } = await open(layout);
      await stage.scrollBy(away * 900);
      await push(5);
      stage.host.search.set('Post 1');
      await stage.settle();
      expect(stage.viewport.unseenCount()).toBe(0);
    });
  });
}

describe('a live list', () => {
  it('counts the rows that come after a pinned first one, and not those that an undo brings back', async () => {
    const { stage, posts } = await open({ scroller: 'own box' });
    await stage.scrollBy(900);
    const hidden = posts.all.hide([0, 1]);
    await stage.settle();
    hidden.undo();
    expect((await stage.settle()).viewport.unseenCount()).toBe(0);
    await stage.viewport.scrollToIndex(0);
    await stage.settle();
    await stage.scrollBy(900);
    posts.server.items.splice(1, 0, ...postsOf(10_000, 10_005));
    await posts.all.refresh();
    expect((await stage.settle()).viewport.unseenCount()).toBe(5);
  });

  it('counts a row that arrives while the last one is partly in view', async () => {
    const { stage, push } = await open({ scroller: 'own box', isReversed: true });
    await stage.scrollBy(-10);
    await push(1);
    await stage.settle();
    expect([stage.viewport.visibleRange().start, stage.viewport.unseenCount()]).toEqual([1, 1]);
  });

  it('counts rows that arrive under the first header', async () => {
    const { stage, push } = await open({ scroller: 'own box' }, 100_000);
    await stage.scrollBy(900);
    await push(2);
    expect((await stage.settle()).viewport.unseenCount()).toBe(2);
  });

  it('keeps the reader on a pushed row through a refresh', async () => {
    const { stage, push } = await open({ scroller: 'own box' });
    await push(120);
    await stage.viewport.scrollToIndex(70);
    const place = (await stage.settle()).itemPlace();
    await stage.host.list.fetchFirstPage();
    (await stage.settle()).expectPlace(place);
  });

  it('stays still while a dialog locks the page, and after', async () => {
    const { stage, push } = await open({ scroller: 'window' });
    await stage.scrollBy(1500);
    const place = (await stage.settle()).itemPlace();
    const lock = TestBed.inject(Overlay).scrollStrategies.block();
    const style = document.head.appendChild(document.createElement('style'));
    style.textContent =
      '.cdk-global-scrollblock { position: fixed; width: 100%; overflow-y: scroll }';
    try {
      lock.enable();
      await push(5);
      (await stage.settle()).expectPlace(place);
    } finally {
      lock.disable();
      style.remove();
    }
    await painted();
    (await stage.settle()).expectPlace(place);
    stage.expectFilled();
  });

  for (const count of [1, 300]) {
    it(`keeps the view of a chat's last row when ${count} arrive above it`, async () => {
      const { stage, posts } = await open({ scroller: 'own box', isReversed: true });
      const field = stage.post(0).querySelector('input')!;
      posts.server.items.splice(1, 0, ...postsOf(10_000, 10_000 + count));
      await stage.host.list.fetchFirstPage();
      await stage.settle();
      expect(stage.ids().slice(-2)).toEqual([10_000, 0]);
      expect(stage.post(0).querySelector('input')).toBe(field);
    });
  }

  it('does not move a chat at its very top when "Loading more" goes away', async () => {
    const posts = serveLayout({ scroller: 'own box', isReversed: true }, 61);
    const stage = await showLayout().settle();
    posts.server.items.pop();
    posts.server.hold('list');
    await stage.viewport.scrollToIndex(59);
    await until(() => stage.find('.list-more') && stage.post(59));
    await stage.scrollBy(-1000);
    const place = stage.itemPlace();
    posts.server.release();
    await stage.settle();
    expect(stage.find('.list-more')).toBeNull();
    stage.expectPlace(place);
  });
});

describe('a page', () => {
  afterEach(() => document.documentElement.removeAttribute('style'));

  it('that scrolls smoothly to its top as a list opens gets there', async () => {
    const { style } = document.documentElement;
    serveLayout({ scroller: 'window' }, 500);
    style.minHeight = '5000px';
    scrollTo(0, 1500);
    await painted();
    style.scrollBehavior = 'smooth';
    const stage = showLayout();
    await nextFrame();
    scrollTo(0, 0);
    await stage.settle();
    await until(() => scrollY === 0);
    expect(stage.ids()[0]).toBe(0);
  });

  it('with a bar along the bottom has the banner and the focus above it', async () => {
    document.documentElement.style.setProperty('--list-sticky-bottom', '120px');
    const { stage, posts } = await open({ scroller: 'window' });
    const isClear = (element: Element) =>
      element.getBoundingClientRect().bottom <= document.documentElement.clientHeight - 119;
    stage.scroller.focus({ preventScroll: true });
    for (let row = 0; row < 25; row++) stage.press('ArrowDown');
    await stage.settle();
    expect(isClear(document.activeElement!)).toBeTrue();

    const covered = stage.rows().find((row) => !isClear(row.querySelector('input')!))!;
    covered.querySelector('input')!.focus();
    await stage.settle();
    expect(isClear(document.activeElement!)).toBeTrue();

    posts.server.fail();
    await stage.host.list.fetchFirstPage();
    await stage.settle();
    expect(isClear(stage.find('.list-error button')!)).toBeTrue();
  });
});

describe('Page Down into rows of a grid that have not loaded', () => {
  for (const randomAccess of [false, true]) {
    it(`keeps the focus in view${randomAccess ? ', with randomAccess' : ''}`, async () => {
      const posts = serveLayout({ scroller: 'own box', isGrid: true, randomAccess }, 5000, 7, 400);
      const stage = await showLayout().settle();
      const style = document.head.appendChild(document.createElement('style'));
      style.textContent = '.list-skeleton { height: 20px !important; min-height: 0 !important }';
      stage.scroller.focus();
      posts.server.hold();
      for (let press = 0; press < 25; press++) {
        stage.press('PageDown');
        if (press % 5 === 0) await nextFrame();
      }
      posts.server.release();
      await stage.settle();
      style.remove();
      expect(stage.visibleRows()).toContain(document.activeElement as HTMLElement);
    });
  }
});
