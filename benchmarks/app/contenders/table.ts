import { ChangeDetectionStrategy, Component, inject, input, inputBinding } from '@angular/core';
import {
  LIST_VIEWPORT,
  ListColumnHeadersTemplate,
  type ListRow,
  ListSelectable,
  type ListSelection,
  ListTable,
  type PagedListWrapper,
  selection,
} from 'ngx-list-store';
import type { Post } from '../../posts';
import type { Contender, Setup } from '../contender';
import { PostRow, RowSettings } from '../views/post-row';
import { contender as collection, postAt, postCollection } from './collection';
import { controlsOf } from './store-list';

@Component({
  selector: 'bench-tick',
  template: `<input type="checkbox" aria-label="Select" [checked]="isTicked()" />`,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class Tick {
  readonly postId = input.required<number>();
  readonly selected = input.required<ListSelection<number>>();
  private readonly settings = inject(RowSettings);

  protected isTicked(): boolean {
    this.settings.tickRenders++;
    return this.selected().has(this.postId());
  }
}

/** The same five cells in a plain list, a table, and a table with a selection. */
@Component({
  selector: 'bench-table-view',
  imports: [LIST_VIEWPORT, ListColumnHeadersTemplate, ListSelectable, ListTable, PostRow, Tick],
  template: `
    @if (layout() === 'table') {
      <list-viewport [list]="list()" label="Posts" [listColumns]="columns">
        <ng-container *listColumnHeaders>
          @for (name of names; track name) {
            <div class="header">{{ name }}</div>
          }
        </ng-container>
        <ng-container *listItem="let post of list()">
          <bench-tick [postId]="post.id" [selected]="selected()" />
          <bench-row [post]="post" />
          <div>{{ post.author }}</div>
          <div>{{ post.modified }}</div>
          <div>{{ post.id }}</div>
        </ng-container>
      </list-viewport>
    } @else if (layout() === 'selectable') {
      <list-viewport
        [list]="list()"
        label="Posts"
        [listColumns]="columns"
        [listSelection]="selected()"
      >
        <ng-container *listColumnHeaders>
          @for (name of names; track name) {
            <div class="header">{{ name }}</div>
          }
        </ng-container>
        <ng-container *listItem="let post of list()">
          <bench-tick [postId]="post.id" [selected]="selected()" />
          <bench-row [post]="post" />
          <div>{{ post.author }}</div>
          <div>{{ post.modified }}</div>
          <div>{{ post.id }}</div>
        </ng-container>
      </list-viewport>
    } @else {
      <list-viewport [list]="list()" label="Posts">
        <div *listItem="let post of list()" class="cells">
          <bench-tick [postId]="post.id" [selected]="selected()" />
          <bench-row [post]="post" />
          <div>{{ post.author }}</div>
          <div>{{ post.modified }}</div>
          <div>{{ post.id }}</div>
        </div>
      </list-viewport>
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class TableView {
  readonly list = input.required<PagedListWrapper<ListRow<Post, number>>>();
  readonly selected = input.required<ListSelection<number>>();
  readonly layout = input<Setup['layout']>();
  protected readonly columns = 'var(--columns)';
  protected readonly names = ['Tick', 'Title', 'Author', 'Changed', 'Id'];
}

export const contender: Contender = {
  ...collection,
  open(api, setup) {
    const list = postCollection(api, setup).list(undefined);
    const selected = selection(list);
    return {
      ...controlsOf(list),
      view: {
        component: TableView,
        bindings: [
          inputBinding('list', () => list),
          inputBinding('selected', () => selected),
          inputBinding('layout', () => setup.layout),
        ],
      },
      postAt: (index) => postAt(list, index),
      toggle: (id) => selected.toggle(id),
    };
  },
};
