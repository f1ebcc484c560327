import { LIST_VIEWPORT_TEXTS, ListError } from 'ngx-list-store';
import { servePosts, show } from '../../specs/viewport/posts-stage';
import { until } from '../../specs/viewport/stage';

describe("list-viewport's built-in views", () => {
  it('shows skeletons for the list, then for its rows, then the rows, and says so', async () => {
    const { server } = servePosts(40);
    server.hold();
    const stage = show();
    await until(() => stage.find('.list-loading .list-skeleton'));
    expect(stage.textOf('[role=status]')).toBe('Loading…');
    expect(stage.find('[role=list]')!.ariaBusy).toBe('true');

    server.release('list');
    await until(() => stage.find('.list-row.list-skeleton'));
    expect(stage.find('.list-loading')).toBeNull();
    stage.expectFilled();

    server.release();
    await stage.settle();
    expect(stage.find('.list-skeleton')).toBeNull();
    expect(stage.find('[role=status]')!.textContent).toBe('40 items');
  });

  it('shows the empty view only once the list is known to be empty', async () => {
    const { server } = servePosts(0);
    server.hold();
    const stage = show();
    await until(() => server.requests.length);
    expect(stage.find('.list-empty')).toBeNull();
    server.release();
    await stage.settle();
    expect(stage.textOf('.list-empty')).toBe('Nothing to show');
    expect(stage.scroller.scrollHeight).toBe(400);
  });

  it('shows an error in place of a list that has no rows, and retries', async () => {
    const { server } = servePosts(40);
    server.fail();
    const stage = await show().settle();
    expect(stage.textOf('[role=alert][data-placement=full]')).toBe(
      'Couldn’t load this list Check your connection. Retry',
    );
    server.release();
    stage.find('button')!.click();
    await stage.settle();
    expect([stage.find('[role=alert]'), stage.place().text]).toEqual([null, 'Post 0']);
  });

  it('shows a banner when a refresh fails, and moves no row', async () => {
    const { server } = servePosts(200);
    const stage = await show().settle();
    await stage.scrollBy(333);
    const [row] = stage.visibleRows();
    const { top } = row!.getBoundingClientRect();
    server.fail(new ListError('permission', 'No'));
    await stage.host.list.fetchFirstPage();
    await stage.settle();
    expect(stage.textOf('[role=alert][data-placement=banner]')).toContain('You don’t have access.');
    expect(row!.getBoundingClientRect().top).toBeCloseTo(top, 0);
  });

  it('shows a footer for a page that loads or fails, and retries', async () => {
    const { server } = servePosts(200);
    const stage = await show().settle();
    server.hold('list');
    await stage.scrollBy(100_000);
    await until(() => stage.find('.list-more') && !stage.find('.list-skeleton'));
    expect(stage.find('[role=status]')!.textContent).toBe('Loading more…');
    expect(Math.abs(stage.bottomOf(stage.find('.list-more')!) - 400)).toBeLessThanOrEqual(1);

    server.fail(undefined, 'list');
    await stage.settle();
    expect(stage.textOf('[role=alert][data-placement=footer]')).toContain('Couldn’t load more');
    expect(stage.topOf(stage.find('[role=alert] button')!)).toBeLessThan(390);
    server.release();
    stage.find('[role=alert] button')!.click();
    await stage.settle();
    expect(stage.find('[role=alert]')).toBeNull();
    expect(stage.host.list.data().length).toBeGreaterThan(60);
  });

  it('shows failed rows, with no banner, and retries', async () => {
    const { server } = servePosts(40);
    server.fail(new ListError('generic', 'No'), 'items');
    const stage = await show().settle();
    expect(stage.textOf('[data-index="0"]')).toBe('Couldn’t load this item Retry');
    expect(stage.find('[role=status]')!.textContent).toBe('Couldn’t load this item');
    expect(stage.find('[role=alert]')).toBeNull();
    server.release();
    stage.find('button')!.click();
    await stage.settle();
    expect(stage.place().text).toBe('Post 0');
  });

  it('shows quiet rows and one banner while offline, and loads them on reconnecting', async () => {
    const { server } = servePosts(40);
    server.fail(undefined, 'items');
    const stage = await show().settle();
    expect(new Set(stage.rows().map((row) => row.innerText.trim()))).toEqual(
      new Set(['Not available offline']),
    );
    expect(stage.textOf('[role=alert][data-placement=banner]')).toContain('offline');
    expect(stage.fixture.nativeElement.querySelectorAll('button').length).toBe(1);
    server.release();
    dispatchEvent(new Event('online'));
    await stage.settle();
    expect([stage.place().text, stage.find('[role=alert]')]).toEqual(['Post 0', null]);
  });

  it('says that the server is not answering after a 503', async () => {
    servePosts(40).server.fail(new Response(null, { status: 503 }));
    expect((await show().settle()).textOf('[role=alert]')).toContain('The server isn’t answering.');
  });

  it('gives items their absolute position and the size of the set', async () => {
    servePosts(200).sectionSize = 10;
    const stage = await show().settle();
    await stage.viewport.scrollToIndex(45);
    await stage.settle();
    const ariaOf = (row: Element) => [row.textContent!.trim(), row.ariaPosInSet, row.ariaSetSize];
    expect(ariaOf(stage.row(45))).toEqual(['Post 40', '41', '200']);
    expect(ariaOf(stage.row(44))).toEqual(['Part 4', null, null]);
    expect(stage.find('[role=list]')!.ariaLabel).toBe('Posts');
  });

  it('takes its texts from a token, and shows markup in them as text', async () => {
    const texts = { retry: 'Erneut', errorReason: (error) => error.message };
    const { server } = servePosts(1, [{ provide: LIST_VIEWPORT_TEXTS, useValue: texts }]);
    server.fail(new ListError('generic', '<img src="">'));
    const stage = await show().settle();
    expect(stage.textOf('[role=alert]')).toBe('Couldn’t load this list <img src=""> Erneut');
  });

  it('takes its colours from custom properties', async () => {
    const posts = servePosts(40);
    posts.sectionSize = 10;
    posts.server.hold('items');
    const stage = show();
    stage.fixture.nativeElement.style.cssText =
      '--list-background: rgb(1, 2, 3); --list-skeleton-color: rgb(4, 5, 6)';
    await until(() => stage.find('.list-stuck'));
    expect(getComputedStyle(stage.row(0)).backgroundColor).toBe('rgb(1, 2, 3)');
    expect(getComputedStyle(stage.row(1), '::before').backgroundColor).toBe('rgb(4, 5, 6)');
  });

  it('is mirrored right to left', async () => {
    servePosts(40).server.fail(undefined, 'items');
    const stage = show();
    stage.fixture.nativeElement.dir = 'rtl';
    await stage.settle();
    const leftOf = (selector: string) => stage.find(selector)!.getBoundingClientRect().left;
    expect(leftOf('.list-notice button')).toBeLessThan(leftOf('.list-notice span'));
    expect(stage.row(0).offsetWidth).toBe(stage.scroller.clientWidth);
    expect(stage.scroller.scrollWidth).toBe(stage.scroller.clientWidth);
  });

  it('animates only for users who have not asked for less motion', async () => {
    servePosts(40).server.hold();
    const stage = show();
    await until(() => stage.find('.list-loading'));
    const animations = () => stage.find('.list-block')!.getAnimations({ subtree: true }).length;
    // A page cannot set the preference, so the rule's condition is made to hold and then to fail.
    const nested = (rule): any[] => [rule, ...[...(rule.cssRules ?? [])].flatMap(nested)];
    const rule = [...document.styleSheets]
      .flatMap(nested)
      .find((it) => /prefers-reduced-motion: ?no-preference/.test(it.conditionText));
    rule.media.mediaText = 'all';
    expect(animations()).toBeGreaterThan(0);
    rule.media.mediaText = 'not all';
    expect(animations()).toBe(0);
  });
});
