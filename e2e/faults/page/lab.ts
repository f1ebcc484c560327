import { HttpClient } from '@angular/common/http';
import {
  ApplicationRef,
  ChangeDetectionStrategy,
  Component,
  createComponent,
  createEnvironmentInjector,
  DestroyRef,
  type EnvironmentInjector,
  inject,
  Injectable,
  input,
  inputBinding,
} from '@angular/core';
import { LIST_VIEWPORT, listDescriptor, ListStoreService } from 'ngx-list-store';
import { defer, finalize, map } from 'rxjs';

declare global {
  interface Window {
    lab: Lab;
  }
}

interface Post {
  readonly id: number;
  readonly modified_gmt: string;
  readonly padding?: Uint8Array;
  readonly text?: string;
  readonly isStarred?: boolean;
}

/** An application with no more in it than a test needs to drive the store from outside. */
@Injectable({ providedIn: 'root' })
export class Lab {
  readonly store = inject(ListStoreService);
  subscriptions = 0;
  /** Where a test keeps the end of a slow save. */
  endSave?: () => void;
  /** Bytes that no compression can shrink, added to each fetched post. */
  padding = 0;

  private readonly http = inject(HttpClient);
  private readonly application = inject(ApplicationRef);
  private list: ReturnType<Lab['posts']['list']> | undefined;
  private owner: EnvironmentInjector | undefined;

  readonly posts = this.store.collection({
    typeIdentifier: 'posts',
    idOf: (post: Post) => post.id,
    versionOf: (post) => post.modified_gmt,
    belongsTo: () => true,
    fetchList: ({ order }: { order: string; name?: number }, { offset, limit }) =>
      this.get({ order, offset, per_page: limit }).pipe(
        map((posts) => ({ entries: posts.map((it) => ({ id: it.id, version: it.modified_gmt })) })),
      ),
    fetchItems: (ids) =>
      this.get({ include: ids.join(), per_page: ids.length }).pipe(
        map((posts) => posts.map((post) => ({ ...post, padding: noise(this.padding) }))),
      ),
  });

  /** Opens a list in the place of the last one. */
  open(order = 'desc'): void {
    this.owner?.destroy();
    this.owner = createEnvironmentInjector([], this.application.injector);
    this.list = this.posts.list({ order }, { destroyRef: this.owner.get(DestroyRef) });
  }

  /** Resolves when the rows from `start` on have loaded or failed. */
  async scrollTo(start: number): Promise<void> {
    this.list?.setRange({ start, end: start + 20 });
    await this.settled();
  }

  async refresh(): Promise<void> {
    await this.list?.fetchFirstPage();
    await this.settled();
  }

  async putLocal(id: number, padding = 0): Promise<void> {
    await this.posts.putLocal({ id, modified_gmt: '', padding: noise(padding) });
  }

  async push(remoteItemIds: number[]): Promise<void> {
    const descriptor = listDescriptor('posts', { order: 'desc' });
    const page = { remoteItemIds, loadedMore: false, canLoadMore: false };
    await this.store.fetchedListItems({ descriptor, ...page });
  }

  postAt(index: number): Post | undefined {
    const row = this.list?.data().at(index);
    return row?.kind === 'item' ? row.item : undefined;
  }

  look() {
    const rows = this.list?.data().slice(0, Infinity) ?? [];
    const { mode, error } = this.store.storage();
    return {
      state: this.list?.state(),
      error: this.list?.listError()?.type,
      ids: rows.map((row) => (row && 'id' in row ? row.id : 0)),
      loaded: rows.flatMap((row) => (row?.kind === 'item' ? row.id : [])),
      storage: `${mode} ${error?.message ?? ''}`.trim(),
    };
  }

  /** Shows a list in a viewport and destroys it, either settled or in the middle of loading. */
  async showAndDestroy(name: number, isSettled: boolean): Promise<number> {
    const view = createComponent(PostList, {
      environmentInjector: this.application.injector,
      hostElement: document.body.appendChild(document.createElement('div')),
      bindings: [inputBinding('name', () => name)],
    });
    this.application.attachView(view.hostView);
    this.application.tick();
    await (isSettled ? this.settled() : new Promise((resolve) => setTimeout(resolve)));
    const rows = document.querySelectorAll('article').length;
    view.destroy();
    document.body.replaceChildren();
    return rows;
  }

  async settled(): Promise<void> {
    await Promise.resolve();
    await this.application.whenStable();
  }

  private get(query: Record<string, string | number>) {
    const params = { ...query, orderby: 'id', _fields: 'id,modified_gmt' };
    return defer(() => {
      this.subscriptions++;
      return this.http.get<Post[]>('/wp-json/wp/v2/posts', { params });
    }).pipe(finalize(() => this.subscriptions--));
  }
}

@Component({
  imports: [LIST_VIEWPORT],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <list-viewport [list]="posts" label="Posts" style="height: 200px">
      <article *listItem="let post of posts">{{ post.id }}</article>
    </list-viewport>
  `,
})
class PostList {
  readonly name = input.required<number>();
  protected readonly posts = inject(Lab).posts.list(() => ({ order: 'desc', name: this.name() }));
}

function noise(bytes: number): Uint8Array {
  return crypto.getRandomValues(new Uint8Array(bytes));
}
