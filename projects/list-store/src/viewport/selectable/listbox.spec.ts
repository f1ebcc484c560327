import { OverlayModule } from '@angular/cdk/overlay';
import { manualChangeDetection } from '@angular/cdk/testing';
import { ChangeDetectionStrategy, Component, inject, InjectionToken, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { LIST_VIEWPORT, ListSelectable, selection } from 'ngx-list-store';
import { attributesOf, harnessOf, tabStopsIn } from '../../../specs/viewport/harness';
import { LOCATOR, Posts, postsOf, servePosts, show } from '../../../specs/viewport/posts-stage';
import { painted, until } from '../../../specs/viewport/stage';

const MULTIPLE = new InjectionToken<boolean>('MULTIPLE', { factory: () => true });

@Component({
  imports: [LIST_VIEWPORT, ListSelectable],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <list-viewport
      [list]="list"
      label="Posts"
      style="height: 300px"
      [listSelection]="selected()"
      (listPicked)="picked.push($event)"
    >
      <div *listItem="let post of list" style="height: 30px">{{ post.title }}</div>
    </list-viewport>
  `,
})
class Listbox {
  readonly posts = inject(Posts);
  readonly list = this.posts.all.list(
    { search: '' },
    {
      ...this.posts.listOptions,
      sectionOf: ({ id }) => (this.posts.sectionSize ? `Part ${Math.floor(id / 5)}` : undefined),
    },
  );
  readonly selected = signal(selection(this.list, { multiple: inject(MULTIPLE) }));
  readonly picked: number[] = [];
}

@Component({
  imports: [LIST_VIEWPORT, ListSelectable, OverlayModule],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <input #field aria-label="Post" (input)="search.set(field.value)" />
    <ng-template
      cdkConnectedOverlay
      [cdkConnectedOverlayOrigin]="field"
      [cdkConnectedOverlayOpen]="isOpen()"
    >
      <list-viewport
        [list]="list"
        label="Posts"
        style="height: 300px; width: 300px"
        [listSelection]="selected"
        [listField]="field"
        [minColumnWidth]="columnWidth()"
        (listPicked)="isOpen.set(false)"
      >
        <div *listItem="let post of list" style="height: 30px">{{ post.title }}</div>
      </list-viewport>
    </ng-template>
  `,
})
class Picker {
  readonly isOpen = signal(false);
  readonly search = signal('');
  readonly columnWidth = signal<number | undefined>(undefined);
  readonly list = inject(Posts).all.list(
    () => (this.isOpen() ? { search: this.search() } : undefined),
    { keepPrevious: true },
  );
  readonly selected = selection(this.list, { multiple: false, keepAcrossQueries: true });
}

const titles = (...ids: number[]) => ids.map((id) => `Post ${id}`);
const activeOf = (holder: Element) =>
  document.getElementById(holder.getAttribute('aria-activedescendant')!);

describe('a listbox', () => {
  it('has the roles, positions and one tab stop of the pattern', async () => {
    servePosts(1000).sectionSize = 5;
    const stage = await show(Listbox).settle();
    const { scroller } = stage;
    expect(attributesOf(scroller, 'role', 'aria-label', 'aria-multiselectable')).toEqual([
      'listbox',
      'Posts',
      'true',
    ]);
    expect(
      attributesOf(stage.row(7), 'role', 'aria-posinset', 'aria-setsize', 'aria-selected'),
    ).toEqual(['option', '6', '1000', 'false']);
    expect(
      document.getElementById(stage.row(7).getAttribute('aria-describedby')!)!.textContent,
    ).toBe('Part 1');
    expect(attributesOf(stage.row(6), 'role', 'aria-hidden')).toEqual([null, 'true']);
    expect(stage.find('[role=list], [role=listitem]')).toBeNull();
    expect(tabStopsIn(stage.fixture.nativeElement)).toEqual([scroller]);
  });

  it('selects by clicks and keys', async () => {
    servePosts(100);
    const stage = show(Listbox);
    const list = await harnessOf(stage);
    await list.clickRow('Post 1');
    await list.clickRow('Post 3', { shift: true });
    expect(await list.getSelectedTexts()).toEqual(titles(1, 2, 3));
    await list.pressKey('ArrowDown');
    await list.pressKey('ArrowDown');
    await list.pressKey('ArrowDown', { shift: true });
    expect(await list.getSelectedTexts()).toEqual(titles(1, 2, 3, 5, 6));
    await list.pressKey(' ');
    await list.pressKey('Home');
    await list.pressKey('Enter');
    expect(await list.getSelectedTexts()).toEqual(titles(0, 1, 2, 3, 5));
    expect(stage.host.picked).toEqual([1, 0]);
    await list.pressKey('a', { control: true });
    expect(stage.host.selected().count()).toBe(100);
    await list.pressKey('a', { meta: true });
    expect(stage.host.selected().count()).toBe(0);
  });

  it('holds one row if the selection is single', async () => {
    servePosts(100, [{ provide: MULTIPLE, useValue: false }]);
    const stage = show(Listbox);
    const list = await harnessOf(stage);
    await list.clickRow('Post 1');
    await list.clickRow('Post 3', { shift: true });
    await list.clickRow('Post 3');
    await list.pressKey('ArrowDown', { shift: true });
    await list.pressKey('a', { control: true });
    expect(await list.getSelectedTexts()).toEqual(titles(3));
    expect(stage.scroller.hasAttribute('aria-multiselectable')).toBeFalse();
  });

  it('keeps the active row rendered, on its id, and passes it on when that goes', async () => {
    const posts = servePosts(1000);
    const stage = show(Listbox);
    const list = await harnessOf(stage);
    await list.clickRow('Post 2');
    await list.scrollToEnd();
    expect(await list.getActiveText()).toBe('Post 59');
    await stage.viewport.scrollToIndex(0);
    await posts.all.put(postsOf(-3, 0));
    await stage.settle();
    expect(activeOf(stage.scroller)!.textContent).toBe('Post 59');
    await posts.all.remove([59, 60]);
    await stage.settle();
    await list.pressKey('ArrowDown');
    expect(await list.getActiveText()).toBe('Post 62');
    expect(await list.getItemTexts()).toContain('Post 62');
  });

  it('pages to an active row that is wholly in view', async () => {
    servePosts(100);
    const stage = show(Listbox);
    const list = await harnessOf(stage);
    stage.find('list-viewport')!.style.height = '310px';
    await list.clickRow('Post 0');
    for (const key of ['PageDown', 'PageDown', 'PageDown', 'PageUp']) {
      await list.pressKey(key);
      const topOf = (element: Element) => element.getBoundingClientRect().top;
      const below = topOf(activeOf(stage.scroller)!) - topOf(stage.scroller);
      expect(below > -1 && below < 30)
        .withContext(`${key}: ${below}`)
        .toBeTrue();
    }
  });

  it('keeps End’s target while its rows load, and extends to it', async () => {
    servePosts(600).listOptions = { randomAccess: true };
    const stage = show(Listbox);
    const list = await harnessOf(stage);
    await list.clickRow('Post 2');
    await list.pressKey('End', { shift: true });
    await until(() => stage.host.selected().count() === 598);
    expect(await list.getActiveText()).toBe('Post 599');
  });

  it('says that a range is being fetched, and that it has failed', async () => {
    const { server } = Object.assign(servePosts(600), { listOptions: { randomAccess: true } });
    const stage = show(Listbox);
    const list = await harnessOf(stage);
    await list.clickRow('Post 2');
    await list.scrollToEnd();
    server.hold('list');
    await manualChangeDetection(() => list.clickRow('Post 595', { shift: true }));
    await until(() => stage.textOf('.list-range-status') === 'Selecting…');
    server.fail();
    await until(() => stage.textOf('.list-range-status') === 'Couldn’t select these rows');
    expect(stage.host.selected().count()).toBe(1);
    stage.host.selected().set([]);
    await until(() => !stage.textOf('.list-range-status'));
  });

  it('retries a failure with no button to tab to', async () => {
    const { server } = servePosts(10);
    server.fail({ status: 500 });
    const stage = show(Listbox);
    const list = await harnessOf(stage);
    expect(tabStopsIn(stage.fixture.nativeElement)).toEqual([stage.scroller]);
    server.release('list');
    await list.pressKey('Enter');
    expect((await list.getVisibleRows())[0]!.kind).toBe('failed');
    server.release();
    await list.retry();
    expect(await list.getItemTexts()).toContain('Post 0');
  });

  it('refuses the selection of another list', async () => {
    const { all } = servePosts(10);
    const { host, fixture } = await show(Listbox).settle();
    host.selected.set(TestBed.runInInjectionContext(() => selection(all.list({ search: '1' }))));
    expect(() => fixture.detectChanges()).toThrowError(/listSelection is for another list/);
  });
});

describe('a combobox', () => {
  async function openPicker(choice?: number) {
    const stage = show(Picker);
    const field = stage.find('input') as HTMLInputElement;
    const open = async () => {
      stage.host.isOpen.set(true);
      return harnessOf(stage);
    };
    if (choice !== undefined) stage.host.selected.set([choice]);
    field.focus();
    return { stage, field, open, list: await open() };
  }

  it('keeps the focus in its field, which points at the active row', async () => {
    servePosts(100);
    const { stage, field, list } = await openPicker();
    const popup = document.querySelector('[role=listbox]')!;
    expect(attributesOf(field, 'role', 'aria-expanded', 'aria-controls')).toEqual([
      'combobox',
      'true',
      popup.id,
    ]);
    expect(tabStopsIn(popup.closest('list-viewport')!)).toEqual([]);
    for (let press = 0; press < 70; press++) await list.pressKey('ArrowDown');
    expect(activeOf(field)!.textContent).toBe('Post 69');
    expect(popup.dispatchEvent(new MouseEvent('mousedown', { cancelable: true }))).toBeFalse();
    expect(document.activeElement).toBe(field);

    expect(stage.press('Enter')).toBeFalse();
    await stage.settle();
    expect(stage.host.selected.value()).toEqual({ kind: 'some', ids: [69] });
    expect(attributesOf(field, 'aria-expanded', 'aria-controls', 'aria-activedescendant')).toEqual([
      'false',
      null,
      null,
    ]);
    expect(stage.press('ArrowDown')).toBeTrue();
  });

  it('leaves the field its editing keys and input methods', async () => {
    servePosts(100);
    const { stage, list } = await openPicker();
    expect(stage.press('Enter')).withContext('with no active row, it submits the form').toBeTrue();
    await list.pressKey('ArrowDown');
    const untouched = [
      stage.press(' '),
      stage.press('a', { ctrlKey: true }),
      stage.press('ArrowDown', { shiftKey: true }),
      stage.press('ArrowDown', { isComposing: true }),
      stage.press('Enter', { isComposing: true }),
      stage.press('Enter', { keyCode: 229 }),
    ];
    expect(untouched).not.toContain(false);
    expect([await list.getActiveText(), stage.host.selected.count()]).toEqual(['Post 0', 0]);
    expect(['Home', 'End', 'ArrowLeft'].map((key) => stage.press(key))).not.toContain(false);
    expect(await list.getActiveText()).toBeNull();
  });

  for (const paging of ['offset', 'cursor']) {
    it(`reopens on its choice at row 50,000 of 100,000: ${paging}`, async () => {
      const { server } = servePosts(100_000, [{ provide: LOCATOR, useValue: paging }]);
      const { stage, field, list, open } = await openPicker(50_000);
      expect(await list.getItemTexts()).toContain('Post 50000');
      expect(await list.getSelectedTexts()).toEqual(titles(50_000));
      await list.pressKey('ArrowDown');
      stage.press('Enter');
      await stage.settle();

      expect(await (await open()).getItemTexts()).toContain('Post 50001');
      expect(activeOf(field)!.textContent).toBe('Post 50001');
      expect(server.requests.length).toBeLessThan(15);
    });
  }

  it('starts a new search at the top with no active row, and keeps the choice', async () => {
    servePosts(100);
    const { stage, field, list } = await openPicker(40);
    field.value = '7';
    field.dispatchEvent(new Event('input'));
    await stage.settle();
    expect((await list.getItemTexts())[0]).toBe('Post 7');
    expect([await list.getActiveText(), stage.host.selected.has(40)]).toEqual([null, true]);
  });

  it('lets no key pick a row of the last search', async () => {
    const { server } = servePosts(100);
    const { stage, field } = await openPicker();
    server.hold('list');
    field.value = '7';
    field.dispatchEvent(new Event('input'));
    expect([stage.press('ArrowDown'), stage.press('Enter')]).toEqual([false, false]);
    server.release();
    await stage.settle();
    expect([stage.host.isOpen(), stage.host.selected.count()]).toEqual([true, 0]);
  });

  it('refuses options that stand side by side', async () => {
    servePosts(10);
    const { stage } = await openPicker();
    stage.host.columnWidth.set(100);
    expect(() => stage.fixture.detectChanges()).toThrowError(/its options are one column/);
    await painted();
  });
});
