import { NgTemplateOutlet } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject, InjectionToken, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { MatSidenavModule } from '@angular/material/sidenav';
import { LIST_VIEWPORT, type Paging } from 'ngx-list-store';
import { LOCATOR, PostRow, Posts, servePosts } from './posts-stage';
import { painted, Stage } from './stage';

export interface Layout {
  scroller: 'own box' | 'window' | 'sidenav';
  isGrid?: boolean;
  isReversed?: boolean;
  randomAccess?: boolean;
  locator?: Paging;
}

const LAYOUT = new InjectionToken<Layout>('LAYOUT');

/** The height of a page's own sticky header. */
const STICKY_TOP = 50;

@Component({
  imports: [LIST_VIEWPORT, MatSidenavModule, NgTemplateOutlet, PostRow],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { style: 'display: block; width: 620px; --list-gap: 10px' },
  template: `
    <ng-template #viewport let-parent>
      @if (parent) {
        <header style="position: sticky; top: 0; height: 50px; z-index: 3"></header>
        <div class="above" style="height: 130px"></div>
      }
      <list-viewport
        label="Posts"
        style="--list-sticky-top: 50px"
        [style.height.px]="parent ? null : 400"
        [list]="list"
        [scrollParent]="parent"
        [minColumnWidth]="layout.isGrid ? 180 : undefined"
        [reversed]="layout.isReversed"
      >
        <post-row *listItem="let post of list" [post]="post" />
      </list-viewport>
      @if (parent) {
        <footer style="height: 90px">After</footer>
      }
    </ng-template>

    @if (layout.scroller === 'sidenav') {
      <mat-sidenav-container style="height: 450px">
        <mat-sidenav-content #content>
          <ng-container
            *ngTemplateOutlet="
              viewport;
              context: { $implicit: content.getElementRef().nativeElement }
            "
          />
        </mat-sidenav-content>
      </mat-sidenav-container>
    } @else {
      <ng-container
        *ngTemplateOutlet="
          viewport;
          context: { $implicit: layout.scroller === 'window' ? 'window' : undefined }
        "
      />
    }
  `,
})
export class LayoutPage {
  readonly layout = inject(LAYOUT);
  readonly posts = inject(Posts);
  readonly search = signal('');
  readonly list = this.posts.all.list(() => ({ search: this.search() }), {
    randomAccess: this.layout.randomAccess,
    sectionOf: ({ id }) =>
      this.posts.sectionSize ? `Part ${Math.floor(id / this.posts.sectionSize)}` : undefined,
  });
}

/** Measures against whatever scrolls the list, below the page's own header. */
export class LayoutStage extends Stage<LayoutPage> {
  get parent(): Element {
    const { scroller } = this.host.layout;
    if (scroller === 'window') return document.documentElement;
    return scroller === 'sidenav' ? this.find('mat-sidenav-content')! : this.scroller;
  }

  override get viewHeight() {
    return this.parent.clientHeight - this.cover;
  }

  override topOf(element: Element) {
    const top =
      this.parent === document.documentElement ? 0 : this.parent.getBoundingClientRect().top;
    return element.getBoundingClientRect().top - top - this.cover;
  }

  override async scrollBy(pixels: number) {
    this.parent.scrollTop += pixels;
    await painted();
  }

  post(id: number) {
    return this.rows().find((row) => row.textContent!.trim() === `Post ${id}`)!;
  }

  /** The ids in view, in the DOM's order. */
  ids() {
    return this.visibleRows()
      .filter((row) => row.dataset['kind'] === 'item')
      .map((row) => Number(row.textContent!.replace('Post', '')));
  }

  /** Unlike a header, an item stays what it is while pages come. */
  itemPlace() {
    const [id] = this.ids();
    return { text: `Post ${id}`, top: this.topOf(this.post(id!)) };
  }

  private get cover() {
    return this.host.layout.scroller === 'own box' ? 0 : STICKY_TOP;
  }
}

afterEach(() => {
  sessionStorage.removeItem('ngx-list-store:places');
  scrollTo(0, 0);
});

export function serveLayout(layout: Layout, count: number, sectionSize?: number, pageSize = 60) {
  const posts = servePosts(
    count,
    [
      { provide: LAYOUT, useValue: layout },
      { provide: LOCATOR, useValue: layout.locator },
    ],
    pageSize,
  );
  return Object.assign(posts, { sectionSize });
}

export function showLayout() {
  return new LayoutStage(TestBed.createComponent(LayoutPage));
}
