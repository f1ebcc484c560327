import { manualChangeDetection } from '@angular/cdk/testing';
import { TestbedHarnessEnvironment } from '@angular/cdk/testing/testbed';
import { ListViewportHarness } from 'ngx-list-store/testing';
import { servePosts, show } from '../../specs/viewport/posts-stage';
import { until } from '../../specs/viewport/stage';

const loaderOf = (stage = show()) => TestbedHarnessEnvironment.loader(stage.fixture);

describe('ListViewportHarness', () => {
  it('finds a viewport by its label', async () => {
    servePosts(3);
    const loader = loaderOf();
    expect(await loader.hasHarness(ListViewportHarness.with({ label: /^Po/ }))).toBeTrue();
    expect(await loader.hasHarness(ListViewportHarness.with({ label: 'Pages' }))).toBeFalse();
  });

  it('reads the rows on screen', async () => {
    servePosts(2).sectionSize = 10;
    const list = await loaderOf().getHarness(ListViewportHarness);
    expect(await list.getVisibleRows()).toEqual([
      { index: 0, kind: 'header', text: 'Part 0' },
      { index: 1, kind: 'item', text: 'Post 0' },
      { index: 2, kind: 'item', text: 'Post 1' },
      { index: 3, kind: 'end', text: 'End of list' },
    ]);
    expect(await list.getItemTexts()).toEqual(['Post 0', 'Post 1']);
  });

  it('scrolls, and waits for the rows', async () => {
    servePosts(100);
    const list = await loaderOf().getHarness(ListViewportHarness);
    const top = await list.getItemTexts();
    await list.scrollDown();
    expect(await list.getItemTexts()).not.toContain('Post 1');
    await list.scrollUp();
    expect(await list.getItemTexts()).toEqual(top);
    await list.scrollToEnd();
    expect(await list.getItemTexts()).toContain('Post 59');
    await list.scrollToEnd();
    expect(await list.getItemTexts()).toContain('Post 99');
    await list.scrollToTop();
    expect(await list.getItemTexts()).toEqual(top);
  });

  it('tells loading, failed and empty apart, and retries', async () => {
    const { server } = servePosts(0);
    server.hold();
    const stage = show();
    await until(() => server.requests.length);
    const list = await manualChangeDetection(() => loaderOf(stage).getHarness(ListViewportHarness));
    expect(await manualChangeDetection(() => list.isLoading())).toBeTrue();

    server.fail();
    expect(await list.getError()).toEqual({
      placement: 'full',
      text: jasmine.stringContaining('Check your connection.'),
    });
    expect([await list.isLoading(), await list.isEmpty()]).toEqual([false, false]);

    server.release();
    await list.retry();
    expect([await list.getError(), await list.isEmpty()]).toEqual([null, true]);
    await expectAsync(list.retry()).toBeRejectedWithError(/nothing to retry/);
  });
});
