import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { LIST_VIEWPORT } from 'ngx-list-store';
import { serveLayout, showLayout } from '../../specs/viewport/layout-stage';
import { PostRow, Posts, postsOf, servePosts, show } from '../../specs/viewport/posts-stage';
import { painted, until } from '../../specs/viewport/stage';

@Component({
  imports: [LIST_VIEWPORT, PostRow],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <div class="above" style="height: 3000px"></div>
    @for (list of lists(); track list) {
      <list-viewport [list]="list" [label]="'List ' + $index" [scrollParent]="parent()">
        <post-row *listItem="let post of list" [post]="post" />
      </list-viewport>
    }
    <footer style="height: 3000px"></footer>
  `,
})
class LongPage {
  readonly searches = [signal(''), signal('1')];
  readonly all = this.searches.map((search) =>
    inject(Posts).all.list(() => ({ search: search() })),
  );
  readonly lists = signal(this.all.slice(0, 0));
  readonly parent = signal<any>('window');
}

const topOf = (element: Element) => element.getBoundingClientRect().top;

describe('list-viewport with a scrollParent', () => {
  for (const scroller of ['window', 'sidenav'] as const) {
    for (const anchoring of ['auto', 'none']) {
      it(`holds its row while content above changes, in the ${scroller} with anchoring ${anchoring}`, async () => {
        serveLayout({ scroller }, 1000, 0, 1000);
        const stage = await showLayout().settle();
        stage.fixture.nativeElement.style.overflowAnchor = anchoring;
        stage.find('list-viewport')!.style.overflowAnchor = anchoring;
        await stage.scrollBy(5000);
        const place = (await stage.settle()).itemPlace();
        for (const height of [900, 20]) {
          stage.find('.above')!.style.height = `${height}px`;
          await painted();
          (await stage.settle()).expectPlace(place);
          stage.expectFilled();
        }
      });
    }

    it(`lets content above push the top of the list, and reaches what follows, in the ${scroller}`, async () => {
      serveLayout({ scroller }, 40);
      const stage = await showLayout().settle();
      const top = stage.topOf(stage.post(0));
      stage.find('.above')!.style.height = '200px';
      (await stage.settle()).expectPlace({ text: 'Post 0', top: top + 70 });
      expect(stage.parent.scrollTop).toBe(0);
      await stage.scrollBy(100_000);
      await stage.settle();
      const footer = stage.find('footer')!;
      expect(stage.bottomOf(footer)).toBeLessThanOrEqual(stage.viewHeight + 1);
      expect(stage.topOf(footer)).toBeCloseTo(stage.bottomOf(stage.post(39)), 0);
    });
  }

  it('fills the view when content that came later leaves from above', async () => {
    serveLayout({ scroller: 'sidenav' }, 500);
    const stage = await showLayout().settle();
    const late = Object.assign(document.createElement('div'), { style: 'height: 1500px' });
    stage.find('.above')!.after(late);
    await stage.scrollBy(135);
    await stage.settle();
    late.remove();
    await until(() => stage.viewport.visibleRange().end > 2);
    stage.expectFilled();
  });

  it('shows a hidden reversed list at its bottom, with no error', async () => {
    serveLayout({ scroller: 'window', isReversed: true }, 500);
    const stage = showLayout();
    stage.fixture.nativeElement.style.display = 'none';
    await stage.settle();
    stage.fixture.nativeElement.style.display = 'block';
    expect((await (await stage.settle()).settle()).ids().at(-1)).toBe(0);
  });

  it('keeps its row when the scrollParent comes and goes', async () => {
    spyOn(console, 'warn');
    servePosts(500);
    const stage = show(LongPage);
    stage.host.parent.set(undefined);
    stage.host.lists.set(stage.host.all.slice(0, 1));
    await stage.settle();
    stage.find('list-viewport')!.style.height = '400px';
    await stage.viewport.scrollToIndex(30);
    for (const parent of ['window', undefined]) {
      stage.host.parent.set(parent);
      stage.find('list-viewport')!.style.height = parent ? '' : '400px';
      await (await stage.settle()).settle();
      expect(stage.viewport.visibleRange().start).toBe(30);
    }
  });

  it('does not move the page when it mounts, loads or changes its query', async () => {
    servePosts(500);
    const stage = await show(LongPage).settle();
    for (const offset of [700, 2900]) {
      scrollTo(0, offset);
      stage.host.lists.set(stage.host.all);
      await stage.settle();
      expect([scrollY, stage.rows().length > 0]).toEqual([offset, true]);
      stage.host.searches[0]!.update((search) => (search ? '' : '2'));
      await stage.settle();
      expect([scrollY, stage.rows().length > 0]).toEqual([offset, true]);
      stage.host.lists.set([]);
      await stage.settle();
    }
  });

  it('holds a second list still while the first changes, and pages neither when out of view', async () => {
    const { server } = servePosts(5000);
    const stage = show(LongPage);
    stage.host.lists.set(stage.host.all);
    await stage.settle();
    const [first, second] = stage.host.all;
    const viewport = stage.fixture.nativeElement.querySelectorAll('list-viewport')[1];
    scrollBy(0, topOf(viewport) + 500);
    await (await stage.settle()).settle();
    const row = [...viewport.querySelectorAll('post-row')].find((it) => topOf(it) > 0);
    const top = topOf(row);
    server.items.unshift(...postsOf(7000, 7009).filter(({ title }) => !title.includes('1')));
    await first!.fetchFirstPage();
    await first!.loadMore();
    await stage.settle();
    expect(Math.abs(topOf(row) - top)).toBeLessThanOrEqual(1);

    scrollTo(0, 1_000_000);
    await (await stage.settle()).settle();
    expect(first!.data().length).toBeLessThan(130);
    expect(second!.data().length).toBe(60);
    expect(stage.viewport.visibleRange()).toEqual({ start: 0, end: 0 });
  });

  it('refuses a parent that is no element, and warns of one that does not scroll it', async () => {
    servePosts(5);
    const warn = spyOn(console, 'warn');
    const stage = show(LongPage);
    stage.host.lists.set(stage.host.all.slice(1));
    await stage.settle();
    stage.host.parent.set(stage.find('.above'));
    await until(() => warn.calls.any());
    expect(warn).toHaveBeenCalledOnceWith(
      jasmine.stringMatching(/scrollParent that does not scroll it/),
    );
    stage.host.parent.set({ getElementRef: 1 });
    expect(() => stage.fixture.detectChanges()).toThrowError(/getElementRef\(\).nativeElement/);
  });
});
