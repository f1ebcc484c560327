import { DatePipe, DecimalPipe } from '@angular/common';
import {
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  inject,
  input,
  linkedSignal,
} from '@angular/core';
import { type NavigationExtras, Router, RouterLink } from '@angular/router';
import { LIST_VIEWPORT, type ListViewport } from 'ngx-list-store';

import { Site } from '../site/site';
import { Icon } from '../ui/icon';
import { monthOf, type PostQuery } from '../wordpress/post';
import { ListTools } from './list-tools';
import { PostRow } from './post-row';
import { Posts } from './posts';

const TABS = [
  { value: 'publish', name: 'Published' },
  { value: 'draft', name: 'Drafts' },
  { value: 'all', name: 'All' },
] as const;
const ORDERS = [
  { value: 'newest', name: 'Newest' },
  { value: 'oldest', name: 'Oldest' },
  { value: 'title', name: 'By title' },
] as const;
const TYPING = Symbol('typing');

@Component({
  selector: 'demo-posts-page',
  imports: [DatePipe, DecimalPipe, Icon, LIST_VIEWPORT, ListTools, PostRow, RouterLink],
  templateUrl: './posts-page.html',
  styleUrl: './posts-page.css',
  host: { class: 'list-page' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class PostsPage {
  // The router sets these from the URL, so Back and a reload return to the same list.
  readonly status = input<string>();
  readonly search = input<string>();
  readonly order = input<string>();

  private readonly router = inject(Router);
  protected readonly isSignedIn = inject(Site).isSignedIn;
  protected readonly tabs = computed(() => (this.isSignedIn() ? TABS : TABS.slice(0, 1)));
  protected readonly orders = ORDERS;

  protected readonly query = computed<PostQuery>(() => ({
    status: this.tabs().find(({ value }) => value === this.status())?.value ?? 'publish',
    order: ORDERS.find(({ value }) => value === this.order())?.value ?? 'newest',
    search: this.search()?.trim() ?? '',
  }));
  private readonly isByDate = computed(() => this.query().order !== 'title');

  protected readonly posts = inject(Posts)
    .all()
    .list(this.query, {
      sectionOf: ({ meta: date = '' }) => (this.isByDate() ? monthOf({ date }) : undefined),
      endMarker: true,
      randomAccess: true,
      keepPrevious: true,
      debounce: 250,
      refreshInterval: 15_000,
    });

  /** The URL lags behind the keys, so it is written to the box only if it changed for another reason. */
  protected readonly text = linkedSignal({
    source: () => ({
      search: this.search(),
      by: this.router.lastSuccessfulNavigation()?.extras.info,
    }),
    computation: ({ search = '', by }, box?: { value: string }) =>
      box && by === TYPING ? box.value : search,
  });

  constructor() {
    const { lastQuery } = inject(Posts);
    effect(() => lastQuery.set(this.query()));
  }

  /** The button that calls it goes away, so the focus moves to the heading. */
  protected toTop<T>(rows: ListViewport<T>, heading: HTMLElement): void {
    heading.focus();
    void rows.scrollToIndex(0);
  }

  protected find(search: string): void {
    // Refining a search adds no step to the history.
    const replaceUrl = Boolean(search && this.search());
    this.text.set(search);
    this.show({ search: search || undefined }, { replaceUrl, info: TYPING });
  }

  protected show(
    queryParams: { search?: string; order?: string },
    extras?: NavigationExtras,
  ): void {
    void this.router.navigate([], { queryParams, queryParamsHandling: 'merge', ...extras });
  }
}
