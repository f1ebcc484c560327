import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { LIST_VIEWPORT } from 'ngx-list-store';
import { NumberList, numbers, showNumbers } from '../../specs/viewport/numbers-stage';
import { Posts, servePosts, show } from '../../specs/viewport/posts-stage';
import { until } from '../../specs/viewport/stage';

@Component({
  imports: [LIST_VIEWPORT],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <list-viewport [list]="list" label="Outer" style="height: 400px; width: 500px">
      <div *listItem="let post of list" class="mine" style="height: 300px">
        @for (
          name of ['list-status', 'list-row', 'list-note', 'list-skeleton', 'plain'];
          track name
        ) {
          <span [class]="name">{{ post.title }}</span>
        }
        <list-viewport [list]="inner" label="Inner" style="height: 100px">
          <a
            *listRow="let id of inner"
            href="#"
            (click)="clicks = clicks + 1; $event.preventDefault()"
            >{{ id }}</a
          >
        </list-viewport>
      </div>
    </list-viewport>
  `,
})
class NestedPage {
  readonly list = inject(Posts).all.list({ search: '' });
  readonly inner = new NumberList();
  clicks = 0;

  constructor() {
    this.inner.ids.set(numbers(0, 2));
  }
}

@Component({
  selector: 'wrapped-list',
  imports: [LIST_VIEWPORT],
  template: '<list-viewport [list]="list" label="Numbers"><ng-content /></list-viewport>',
})
class WrappedList {
  readonly list = new NumberList();
}

describe('list-viewport, whatever surrounds it,', () => {
  it('leaves elements in a row alone that have its own classes', async () => {
    servePosts(1);
    const stage = await show(NestedPage).settle();
    const looks = [...stage.fixture.nativeElement.querySelectorAll('.mine > span')].map((it) => {
      const { display, position, padding, color, clipPath, boxSizing } = getComputedStyle(it);
      return [display, position, padding, color, clipPath, boxSizing].join();
    });
    expect([looks.length, new Set(looks).size]).toEqual([5, 1]);
  });

  it('leaves the keys to a viewport in one of its rows', async () => {
    servePosts(5);
    const stage = await show(NestedPage).settle();
    const [first, last] = stage.find('[aria-label=Inner][role=list]')!.children as any;
    first.focus();
    stage.press('Enter');
    expect(stage.host.clicks).toBe(1);
    for (const key of ['ArrowDown', 'ArrowDown', 'End', 'ArrowRight']) stage.press(key);
    expect([document.activeElement, stage.scroller.scrollTop]).toEqual([last, 0]);
  });

  it('lets rows that are too wide be scrolled to', async () => {
    const stage = await showNumbers(100);
    (stage.row(1).firstElementChild as HTMLElement).style.width = '900px';
    stage.scroller.scrollLeft = 1000;
    await stage.settle();
    const { right } = stage.row(1).firstElementChild!.getBoundingClientRect();
    expect(right - stage.scroller.getBoundingClientRect().left).toBeCloseTo(
      stage.scroller.clientWidth,
      0,
    );
  });

  it('fills a flex row', async () => {
    const stage = await showNumbers(100);
    stage.find('.box')!.style.display = 'flex';
    expect((await stage.settle()).scroller.offsetWidth).toBe(500);
  });

  it('is exact under a zoom, with rows of a fractional height', async () => {
    const stage = await showNumbers(2000, (page) => page.heightOf.set(() => 33.4));
    stage.find('.box')!.style.zoom = '0.8';
    // Browsers differ on whether a zoom shows in rectangles.
    const scale = stage.scroller.getBoundingClientRect().height / 400;
    await stage.viewport.scrollToIndex(1000);
    for (let steps = 0; steps < 12; steps++) {
      const { text, top } = (await stage.settle()).place();
      await stage.scrollBy(-100);
      stage.expectPlace({ text, top: top + 100 * scale });
    }
    await stage.scrollBy(1_000_000);
    expect(
      Math.abs((await stage.settle()).bottomOf(stage.row(1999)) - 400 * scale),
    ).toBeLessThanOrEqual(1);
  });

  it('has no scrollbar for its empty view at a fractional height', async () => {
    servePosts(0);
    const stage = show();
    stage.find('list-viewport')!.style.height = '596.4px';
    await (await stage.settle()).scrollBy(10);
    expect([stage.textOf('.list-empty'), stage.scroller.scrollTop]).toEqual(['Nothing to show', 0]);
    expect(stage.scroller.scrollHeight).toBe(stage.scroller.clientHeight);
  });

  it('says that a template cannot come through ng-content, and what to do', () => {
    const { fixture, host } = show(WrappedList);
    host.list.ids.set([1]);
    expect(() => fixture.detectChanges()).toThrowError(/direct child.*ngTemplateOutlet/);
  });

  it('sets no offset until the last finger has lifted, wherever that is', async () => {
    const stage = await showNumbers(1000);
    const touch = (target: Element, type: string, fingers: number) =>
      target.dispatchEvent(
        Object.assign(new Event(type, { bubbles: true }), { touches: Array(fingers) }),
      );
    const row = stage.row(1);
    touch(row, 'touchstart', 1);
    touch(document.body, 'touchstart', 2);
    await stage.viewport.scrollToIndex(500);
    touch(row, 'touchend', 1);
    (await stage.settle()).expectPlace({ text: '500', top: 0 });
    expect(stage.scroller.scrollTop).toBe(0);
    touch(document.body, 'touchend', 0);
    await until(() => stage.scroller.scrollTop > 0);
    stage.expectPlace({ text: '500', top: 0 });
  });

  it('refuses an align that it does not know', async () => {
    const { viewport } = await showNumbers(10);
    await expectAsync(viewport.scrollToIndex(1, { align: 'start' as any })).toBeRejectedWithError(
      /Use 'top'/,
    );
  });
});
