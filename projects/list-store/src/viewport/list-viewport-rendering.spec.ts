import { Component } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { LIST_VIEWPORT } from 'ngx-list-store';
import { NumberList, numbers, showNumbers } from '../../specs/viewport/numbers-stage';
import { Stage, until } from '../../specs/viewport/stage';

@Component({
  imports: [LIST_VIEWPORT],
  template: `
    <list-viewport [list]="list" label="Numbers" [rowHeight]="20" style="height: 400px">
      @if (hasOwnPlaceholder) {
        <i *listPlaceholder>Soon</i>
      }
    </list-viewport>
  `,
})
class UnloadedPage {
  readonly list = new NumberList();
  hasOwnPlaceholder = false;
}

function showUnloaded(hasOwnPlaceholder = false) {
  const fixture = TestBed.createComponent(UnloadedPage);
  const page = fixture.componentInstance;
  page.hasOwnPlaceholder = hasOwnPlaceholder;
  page.list.ids.set(numbers(0, 100_000));
  page.list.isLoaded.set(() => false);
  return new Stage(fixture).settle();
}

const indexOf = (row: HTMLElement) => Number(row.dataset['index']);

/** Resolves once the viewport has handled the scroll, and before it can come to rest. */
function scroll(stage: Stage<unknown>, pixels: number) {
  stage.scroller.scrollTop += pixels;
  return new Promise((resolve) => {
    stage.scroller.addEventListener('scroll', () => requestAnimationFrame(resolve), { once: true });
  });
}

describe('list-viewport', () => {
  for (const [reach, step, above, below] of [
    ['two steps ahead of a scroll down', 80, 0, 8],
    ['two steps ahead of a scroll up', -80, 8, 0],
    ['only half a screen ahead of a faster scroll', 300, 0, 10],
  ] as const) {
    it(`renders and asks for rows ${reach}, and none at rest`, async () => {
      const stage = await showNumbers(5000, (page) => page.rowHeight.set(20));
      await stage.viewport.scrollToIndex(1000);
      await stage.settle();
      const rowsAtRest = stage.rows().length;
      const range = () => stage.host.list.setRange.calls.mostRecent().args[0];
      const start = 1000 + step / 20;

      await scroll(stage, step);
      expect(stage.rows().length).toBe(rowsAtRest + above + below);
      expect(range()).toEqual({ start: start - above, end: start + 20 + below });

      await until(() => stage.rows().length === rowsAtRest);
      expect(range()).toEqual({ start, end: start + 20 });
    });
  }

  describe('in a jump', () => {
    it('gives its own skeletons to the rows that arrive', async () => {
      const stage = await showUnloaded();
      await stage.scrollBy(500_000);
      const before = stage.rows();
      await stage.scrollBy(500_000);
      expect(stage.rows().filter((row) => !before.includes(row))).toEqual([]);
      expect(stage.visibleRows().map(indexOf)).toEqual(numbers(50_000, 50_020));
    });

    it("does not pass on an application's placeholders, which may have state", async () => {
      const stage = await showUnloaded(true);
      const before = stage.rows();
      await stage.scrollBy(500_000);
      expect(stage.rows().filter((row) => before.includes(row))).toEqual([]);
      expect(stage.place().text).toBe('Soon');
    });

    it('leaves the focus on its row', async () => {
      const stage = await showUnloaded();
      const warn = spyOn(console, 'warn');
      stage.row(3).focus();
      await stage.scrollBy(500_000);
      expect(document.activeElement).toBe(stage.row(3));
      expect(warn).withContext('of two rows with one key').not.toHaveBeenCalled();
      stage.expectFilled();
    });
  });
});
