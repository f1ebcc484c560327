import {
  ChangeDetectionStrategy,
  Component,
  inject,
  Injectable,
  InjectionToken,
  input,
  signal,
  type Type,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { LIST_VIEWPORT, ListStoreService, type Paging } from 'ngx-list-store';
import { FakeListServer, provideTestListStore } from 'ngx-list-store/testing';
import { numbers, unevenHeight } from './numbers-stage';
import { Stage } from './stage';

export interface Post {
  id: number;
  title: string;
}

export const postsOf = (start: number, end: number) =>
  numbers(start, end).map((id): Post => ({ id, title: `Post ${id}` }));

/** With it, the list can be opened at an id, and pages in this way. */
export const LOCATOR = new InjectionToken<Paging>('LOCATOR');

@Injectable({ providedIn: 'root' })
export class Posts {
  private readonly paging = inject(LOCATOR, { optional: true }) ?? undefined;
  readonly server = new FakeListServer<Post, { search: string }, number>([], {
    paging: this.paging,
    idOf: (post) => post.id,
    versionOf: (post) => post.title,
    select: (posts, { search }) => posts.filter((post) => post.title.includes(search)),
  });
  readonly all = inject(ListStoreService).collection({
    typeIdentifier: 'posts',
    idOf: (post: Post) => post.id,
    versionOf: (post) => post.title,
    belongsTo: (post, { search }) => post.title.includes(search) || post.id < 0,
    fetchList: this.server.fetchList,
    fetchItems: this.server.fetchItems,
    paging: this.paging,
    positionOf: this.paging === 'offset' ? this.server.positionOf : undefined,
    fetchAround: this.paging === 'cursor' ? this.server.fetchAround : undefined,
  });
  /** Posts a section, if there are sections. */
  sectionSize: number | undefined;
  listOptions = {};
  /** The id of each row component that has rendered, in order. */
  readonly renders: number[] = [];
}

/** A row with state of its own. */
@Component({
  selector: 'post-row',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { style: 'display: block; overflow: hidden', '[style.height.px]': 'heightOf(post().id)' },
  template: `
    <a href="#" (click)="isOpen = true; $event.preventDefault()">{{ title() }}</a>
    <input aria-label="Note" [class.open]="isOpen" />
  `,
})
export class PostRow {
  readonly post = input.required<Post>();
  protected readonly heightOf = unevenHeight;
  protected isOpen = false;
  private readonly renders = inject(Posts).renders;

  protected title() {
    this.renders.push(this.post().id);
    return this.post().title;
  }
}

@Component({
  imports: [LIST_VIEWPORT, PostRow],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <list-viewport [list]="list" label="Posts" style="height: 400px; width: 500px">
      <post-row *listItem="let post of list" [post]="post" />
    </list-viewport>
  `,
})
export class PostsPage {
  readonly posts = inject(Posts);
  readonly search = signal('');
  readonly list = this.posts.all.list(() => ({ search: this.search() }), {
    ...this.posts.listOptions,
    endMarker: true,
    sectionOf: ({ id }) => {
      const size = this.posts.sectionSize;
      return size ? `Part ${Math.floor(id / size)}` : undefined;
    },
  });
}

/** Sets up the real store on a server with this many posts. */
export function servePosts(count: number, providers: unknown[] = [], networkPageSize = 60) {
  TestBed.configureTestingModule({
    providers: [provideTestListStore({ defaults: { networkPageSize } }), providers],
  });
  const posts = TestBed.inject(Posts);
  posts.server.items = postsOf(0, count);
  return posts;
}

export function show<Host = PostsPage>(page: Type<Host> = PostsPage as Type<Host>) {
  return new Stage(TestBed.createComponent(page));
}
