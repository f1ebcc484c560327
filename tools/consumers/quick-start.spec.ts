// Copied into each new application, where it runs under Vitest, beside the README's files.
import { TestbedHarnessEnvironment } from '@angular/cdk/testing/testbed';
import type { Resource } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { ListStoreService, toResource } from 'ngx-list-store';
import {
  FakeListServer,
  ListViewportHarness,
  provideTestListStore,
  scrollList,
} from 'ngx-list-store/testing';

import { App } from './app';
import { type Post, Posts } from './posts';

function fakePosts() {
  const idOf = (post: Post) => post.id;
  const posts = Array.from({ length: 200 }, (_, id) => ({
    id,
    title: { rendered: `Post ${id}` },
    modified: '2024-01-01',
  }));
  const { fetchList, fetchItems } = new FakeListServer<Post, { search: string }, number>(posts, {
    idOf,
  });
  const store = TestBed.inject(ListStoreService);
  return { all: store.collection({ typeIdentifier: 'posts', idOf, fetchList, fetchItems }) };
}

describe('the quick start', () => {
  beforeEach(() => {
    TestBed.configureTestingModule({
      providers: [provideTestListStore(), { provide: Posts, useFactory: fakePosts }],
    });
  });

  it('loads the rows that are scrolled to', async () => {
    const { all } = TestBed.inject(Posts);
    const list = TestBed.runInInjectionContext(() => all.list({ search: '' }));

    expect(await scrollList(list, { start: 40, end: 41 })).toMatchObject([
      { kind: 'item', item: { title: { rendered: 'Post 40' } } },
    ]);
  });

  it("gives an item as a resource of this Angular's", async () => {
    const { all } = TestBed.inject(Posts);
    const post: Resource<Post | undefined> = TestBed.runInInjectionContext(() =>
      toResource(all.item(7)),
    );

    expect(post.status()).toBe('loading');
    await vi.waitFor(() => expect(post.status()).toBe('resolved'));
    expect(post.hasValue() && post.value().title.rendered).toBe('Post 7');
  });

  it('shows the first posts', async () => {
    const loader = TestbedHarnessEnvironment.loader(TestBed.createComponent(App));
    const viewport = await loader.getHarness(ListViewportHarness);

    expect((await viewport.getItemTexts()).slice(0, 2)).toEqual(['Post 0', 'Post 1']);
  });
});
