import { ChangeDetectionStrategy, Component, inject, input, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { MatSortModule } from '@angular/material/sort';
import {
  LIST_VIEWPORT,
  ListColumnHeadersTemplate,
  ListSelectable,
  ListTable,
  selection,
} from 'ngx-list-store';
import { attributesOf, harnessOf, tabStopsIn } from '../../../specs/viewport/harness';
import { unevenHeight } from '../../../specs/viewport/numbers-stage';
import { Posts, postsOf, servePosts, show } from '../../../specs/viewport/posts-stage';
import { painted, type Stage, until } from '../../../specs/viewport/stage';

const TABLE = [LIST_VIEWPORT, ListTable, ListColumnHeadersTemplate];

@Component({
  imports: [TABLE],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <div #parent [style]="inParent() ? 'height: 400px; width: 500px; overflow: auto' : ''">
      <list-viewport
        [list]="list"
        label="Posts"
        [listColumns]="columns()"
        [reversed]="reversed()"
        [scrollParent]="inParent() ? parent : undefined"
        [style]="inParent() ? '' : 'height: 400px; width: 500px'"
      >
        <ng-container *listColumnHeaders>
          <div [style.height.px]="headHeight()" style="box-sizing: border-box">Id</div>
          <div>Title</div>
          <div>Notes</div>
        </ng-container>
        <ng-container *listItem="let post of list">
          <div [style.height.px]="heightOf(post.id)">{{ post.id }}</div>
          <div>{{ post.title }}</div>
          <div style="white-space: nowrap">{{ post.id > 30 ? 'word '.repeat(5) : '' }}</div>
        </ng-container>
      </list-viewport>
    </div>
  `,
})
class Table {
  readonly posts = inject(Posts);
  readonly columns = signal('4rem 1fr 1fr');
  readonly inParent = signal(false);
  readonly reversed = signal(false);
  readonly headHeight = signal(50);
  readonly heightOf = unevenHeight;
  readonly list = this.posts.all.list(
    { search: '' },
    { sectionOf: ({ id }) => (this.posts.sectionSize ? `Part ${Math.floor(id / 25)}` : undefined) },
  );
}

@Component({
  selector: 'tick-cell',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `<input
    type="checkbox"
    aria-label="Select"
    [checked]="isTicked()"
    (change)="selected().toggle(postId())"
  />`,
})
class TickCell {
  readonly postId = input.required<number>();
  readonly selected = input.required<any>();
  private readonly renders = inject(Posts).renders;

  protected isTicked() {
    this.renders.push(this.postId());
    return this.selected().has(this.postId());
  }
}

@Component({
  imports: [TABLE, ListSelectable, MatSortModule, TickCell],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <list-viewport
      [list]="list"
      label="Posts"
      listColumns="3rem 300px 300px 300px"
      [listSelection]="selected"
      (listPicked)="picked.push($event)"
      matSort
      (matSortChange)="search.set('7')"
      style="height: 400px; width: 500px"
    >
      <ng-container *listColumnHeaders>
        <div>Tick</div>
        <div mat-sort-header="title">Title</div>
        <div>Link</div>
        <div>Notes</div>
      </ng-container>
      <ng-container *listItem="let post of list">
        <tick-cell [postId]="post.id" [selected]="selected" />
        <div>{{ post.title }}</div>
        <div><a href="#" (click)="$event.preventDefault()">Open</a></div>
        <div><input aria-label="Note" /><button>Save</button></div>
      </ng-container>
    </list-viewport>
  `,
})
class Grid {
  readonly posts = inject(Posts);
  readonly search = signal('');
  readonly list = this.posts.all.list(() => ({ search: this.search() }), this.posts.listOptions);
  readonly selected = selection(this.list);
  readonly picked: number[] = [];
}

const boxOf = (element: Element | null) => element!.getBoundingClientRect();
const edgesOf = (row: Element | null) =>
  [...row!.children].map((it) => [boxOf(it).left, boxOf(it).right]);

for (const inParent of [false, true]) {
  describe(`a table ${inParent ? 'with scrollParent' : 'in a box'}`, () => {
    async function open(columns?: string) {
      const stage = show(Table);
      stage.host.inParent.set(inParent);
      if (columns) stage.host.columns.set(columns);
      await stage.settle();
      const scroller = inParent ? stage.find('div')! : stage.scroller;
      return { stage, scroller, head: stage.find('.list-head')! };
    }

    it('puts a row just below its header, which sticks, and reaches the last one', async () => {
      servePosts(55);
      const { stage, scroller, head } = await open();
      for (const height of [50, 90.5]) {
        stage.host.headHeight.set(height);
        await stage.settle();
        await stage.viewport.scrollToIndex(20);
        await stage.settle();
        expect(boxOf(head).top).toBeCloseTo(boxOf(scroller).top, 0);
        expect(boxOf(stage.row(20)).top).toBeCloseTo(boxOf(head).bottom, 0);
        expect(stage.viewport.visibleRange().start).toBe(20);

        await stage.viewport.scrollToIndex(54, { align: 'bottom' });
        await stage.settle();
        expect(
          Math.abs(boxOf(stage.row(54)).bottom - boxOf(scroller).top - scroller.clientHeight),
        ).toBeLessThan(1.5);
      }
    });

    it('keeps its columns as rows come and go, and a row on its pixel', async () => {
      const { all } = servePosts(200);
      const { stage, head } = await open('4rem 1fr 3fr');
      const edges = edgesOf(head);
      await stage.viewport.scrollToIndex(40);
      await stage.settle();
      const [row, { top }] = [stage.row(41), boxOf(stage.row(41))];
      await all.put(postsOf(-5, 0));
      await stage.settle();
      expect([edgesOf(head), edgesOf(row)]).toEqual([edges, edges]);
      expect(boxOf(row).top).toBeCloseTo(top, 0);
    });

    it('scrolls sideways with its header, and its section headers span it and stick below', async () => {
      servePosts(200).sectionSize = 25;
      const { stage, scroller, head } = await open('300px minmax(400px, 1fr) 300px');
      await stage.viewport.scrollToIndex(40);
      scroller.scrollLeft = 250;
      await stage.settle();
      const section = stage.find('.list-stuck');
      expect(boxOf(head).left).toBeCloseTo(boxOf(scroller).left - 250, 0);
      expect(edgesOf(stage.row(40))).toEqual(edgesOf(head));
      expect([boxOf(head).width, boxOf(section).width]).toEqual([1000, 1000]);
      expect(boxOf(section).top).toBeCloseTo(boxOf(head).bottom, 0);
      expect(boxOf(stage.row(40)).top).toBeCloseTo(boxOf(section).bottom, 0);
    });
  });
}

describe('a table', () => {
  it('has the roles, positions and sizes of the pattern', async () => {
    servePosts(1000).sectionSize = 25;
    const stage = show(Table);
    const table = await harnessOf(stage);
    const rolesIn = (row: Element | null) => [...row!.children].map((it) => it.role);
    expect(attributesOf(stage.scroller, 'role', 'aria-label', 'aria-rowcount')).toEqual([
      'table',
      'Posts',
      '1004',
    ]);
    expect(rolesIn(stage.find('[role=row][aria-rowindex="1"]'))).toEqual(
      Array(3).fill('columnheader'),
    );
    expect(attributesOf(stage.row(0).firstElementChild, 'role', 'aria-colspan')).toEqual([
      'rowheader',
      '3',
    ]);
    expect(attributesOf(stage.row(2), 'role', 'aria-rowindex', 'aria-posinset')).toEqual([
      'row',
      '4',
      null,
    ]);
    expect(rolesIn(stage.row(2))).toEqual(Array(3).fill('cell'));
    expect(await table.getColumnHeaders()).toEqual(['Id', 'Title', 'Notes']);
    expect((await table.getCellTexts())[1]).toEqual(['1', 'Post 1', '']);
  });

  it('spans its placeholders, failed rows and notes', async () => {
    const { server } = servePosts(10);
    server.fail({ status: 500 });
    const stage = await show(Table).settle();
    const { width } = boxOf(stage.find('.list-head'));
    expect(stage.find('[role=row] > [role=cell][aria-colspan="3"] > [role=alert]')).not.toBeNull();
    expect(stage.scroller.scrollHeight).toBe(stage.scroller.clientHeight);
    server.release('list');
    server.hold('items');
    stage.find('button')!.click();
    await until(() => stage.find('[role=row][data-kind=placeholder][aria-busy=true]'));
    expect(boxOf(stage.row(0)).width).toBe(width);
    server.fail({ status: 500 });
    await until(() => stage.find('[data-kind=failed] > [role=cell][aria-colspan="3"]'));
    expect(boxOf(stage.row(0).firstElementChild).width).toBe(width);
  });

  it('refuses what cannot be a table', async () => {
    servePosts(10);
    const { host, fixture } = await show(Table).settle();
    host.columns.set('3rem minmax(0, max-content)');
    expect(() => fixture.detectChanges()).toThrowError(
      /"max-content", which would size the columns/,
    );
    host.columns.set('var(--auto-width) 1fr');
    host.reversed.set(true);
    expect(() => fixture.detectChanges()).toThrowError(/Leave out minColumnWidth and reversed/);
  });

  it('warns of too few columns, and of columns with no ListTable', async () => {
    const warn = spyOn(console, 'warn');
    servePosts(10);
    const stage = await show(Table).settle();
    expect(warn).not.toHaveBeenCalled();
    stage.host.columns.set('4rem 1fr');
    await until(() => warn.calls.any());
    expect(warn.calls.mostRecent().args[0]).toContain('fewer columns than the 3 headers');

    @Component({
      imports: [LIST_VIEWPORT],
      template: `<list-viewport [list]="list" label="Posts" listColumns="1fr" style="height: 99px"
        ><p *listItem="let post of list">{{ post.id }}</p></list-viewport
      >`,
    })
    class Unimported {
      readonly list = inject(Posts).all.list({ search: '' });
    }
    show(Unimported);
    await until(() => warn.calls.count() > 1);
    expect(warn.calls.mostRecent().args[0]).toContain('Import ListTable');
  });

  it('refuses column headers with no columns', () => {
    @Component({
      imports: [LIST_VIEWPORT, ListColumnHeadersTemplate],
      template: `<list-viewport [list]="$any({})" label="Posts"
        ><b *listColumnHeaders>Title</b></list-viewport
      >`,
    })
    class NoTable {}
    expect(() => TestBed.createComponent(NoTable)).toThrowError(
      /Give its list-viewport listColumns/,
    );
  });
});

describe('a grid', () => {
  /** The focus, as the row's `aria-rowindex`, the column and the element's name. */
  function focus() {
    const { activeElement } = document;
    const row = activeElement!.closest('[role=row]')!;
    const column = [...row.children].findIndex((it) => it.contains(activeElement));
    return `${row.ariaRowIndex}:${column} ${activeElement!.localName}`;
  }

  function focusAfter(stage: Stage<unknown>, ...keys: string[]) {
    return keys.map((key) => {
      stage.press(key.replace('Ctrl+', ''), { ctrlKey: key.startsWith('Ctrl+') });
      return focus();
    });
  }

  it('is one tab stop, with keys that move from cell to cell', async () => {
    servePosts(50);
    const stage = await show(Grid).settle();
    expect(attributesOf(stage.scroller, 'role', 'aria-multiselectable')).toEqual(['grid', 'true']);
    expect(attributesOf(stage.row(0).firstElementChild, 'role')).toEqual(['gridcell']);
    expect(tabStopsIn(stage.fixture.nativeElement)).toEqual([stage.scroller]);
    stage.row(0).focus();
    expect(tabStopsIn(stage.fixture.nativeElement)).toEqual([stage.row(0).querySelector('input')!]);
    expect(focusAfter(stage, 'ArrowDown', 'ArrowRight', 'ArrowRight', 'End', 'ArrowRight')).toEqual(
      ['3:0 input', '3:1 div', '3:2 a', '3:3 div', '3:3 div'],
    );
    expect(boxOf(document.activeElement).right).toBeLessThanOrEqual(boxOf(stage.scroller).right);
    expect(focusAfter(stage, 'Home', 'ArrowUp', 'ArrowUp', 'ArrowUp', 'ArrowDown')).toEqual([
      '3:0 input',
      '2:0 input',
      '1:0 div',
      '1:0 div',
      '2:0 input',
    ]);
    focusAfter(stage, 'Ctrl+End');
    await stage.settle();
    expect([focus(), ...focusAfter(stage, 'Ctrl+Home')]).toEqual(['51:3 div', '1:0 div']);
  });

  it('gives a cell’s own controls the keys from Enter to Escape', async () => {
    servePosts(50);
    const stage = await show(Grid).settle();
    stage.row(0).focus();
    expect(focusAfter(stage, 'End', 'Enter', 'ArrowDown').slice(1)).toEqual([
      '2:3 input',
      '2:3 input',
    ]);
    expect(stage.press(' ')).toBeTrue();
    await stage.settle();
    expect(tabStopsIn(stage.scroller).map((it) => it.localName)).toEqual(['input', 'button']);
    expect(focusAfter(stage, 'Escape', 'ArrowDown')).toEqual(['2:3 div', '3:3 div']);
    expect(tabStopsIn(stage.scroller)).toEqual([document.activeElement as HTMLElement]);
  });

  it('keeps the column through rows that have not loaded', async () => {
    const { server } = Object.assign(servePosts(1000), { listOptions: { randomAccess: true } });
    const stage = await show(Grid).settle();
    stage.row(0).focus();
    server.hold();
    expect(focusAfter(stage, 'Ctrl+End', 'ArrowUp')).toEqual(['1001:-1 div', '1000:-1 div']);
    server.release();
    await until(() => focus() === '1000:3 div');
  });

  it('selects by a tick box, a click on the row and Shift, but not by a link', async () => {
    servePosts(50);
    const stage = show(Grid);
    const grid = await harnessOf(stage);
    const { selected, picked } = stage.host;
    const tickOf = (index: number) => stage.row(index).querySelector('input')!;
    tickOf(1).click();
    tickOf(3).dispatchEvent(
      new MouseEvent('click', { shiftKey: true, bubbles: true, cancelable: true }),
    );
    stage.row(5).querySelector('a')!.click();
    (stage.row(6).children[1] as HTMLElement).click();
    await stage.settle();
    expect([await selected.ids(), picked]).toEqual([[1, 2, 3, 6], [6]]);
    expect([1, 3, 4].map((index) => tickOf(index).checked)).toEqual([true, true, false]);
    expect((await grid.getSelectedTexts()).length).toBe(4);

    stage.row(7).focus();
    await grid.pressKey('ArrowRight');
    await grid.pressKey(' ');
    await grid.pressKey('ArrowDown', { shift: true });
    expect(await selected.ids()).toEqual([1, 2, 3, 6, 7, 8]);
  });

  it('renders one row when one is toggled', async () => {
    const { renders } = servePosts(50);
    const stage = await show(Grid).settle();
    renders.length = 0;
    stage.host.selected.toggle(4);
    await stage.settle();
    expect(new Set(renders)).toEqual(new Set([4]));
    expect(stage.row(4).ariaSelected).toBe('true');
  });

  it('sorts with matSort, and keeps the focus in the header', async () => {
    servePosts(50);
    const stage = show(Grid);
    const grid = await harnessOf(stage);
    stage.row(0).focus();
    focusAfter(stage, 'ArrowUp', 'ArrowRight');
    await grid.clickColumnHeader('Title');
    await painted();
    expect(attributesOf(stage.find('[mat-sort-header]'), 'role', 'aria-sort')).toEqual([
      'columnheader',
      'ascending',
    ]);
    expect([document.activeElement!.role, (await grid.getCellTexts())[0]![1]]).toEqual([
      'button',
      'Post 7',
    ]);
  });
});
