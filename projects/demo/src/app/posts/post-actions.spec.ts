import { TestBed } from '@angular/core/testing';
import { FakeListServer, provideTestListStore, scrollList } from 'ngx-list-store/testing';
import { of, Subject, throwError } from 'rxjs';

import { Site } from '../site/site';
import { Notices } from '../ui/notices';
import { DEMO_ACCOUNT } from '../wordpress/account';
import { monthOf, type Post, type PostQuery } from '../wordpress/post';
import { PostActions } from './post-actions';
import { Posts } from './posts';

function postOf(id: number, title: string, status: Post['status'] = 'publish'): Post {
  const date = '2026-03-01T09:30:00';
  return { id, title, status, date, modified: date, excerpt: '', content: '' };
}

const [apples, pears, plums] = [
  postOf(3, 'Apples'),
  postOf(2, 'Pears'),
  postOf(1, 'Plums', 'draft'),
];

function setUp() {
  const server = new FakeListServer([apples, pears, plums], {
    idOf: (post) => post.id,
    versionOf: (post) => post.modified,
    metaOf: (post) => monthOf(post),
    select: (posts, { status }: PostQuery) =>
      posts.filter((post) => status === 'all' || post.status === status),
  });
  const api = {
    account: DEMO_ACCOUNT,
    ids: server.fetchList,
    byIds: server.fetchItems,
    save: jasmine.createSpy('save'),
    trash: jasmine.createSpy('trash').and.returnValue(of({})),
  };
  const site = { api: () => api, postsType: () => 'posts' };
  TestBed.configureTestingModule({
    providers: [provideTestListStore(), { provide: Site, useValue: site }],
  });

  /** Opens a list, and returns a way to read its titles. */
  function open(status: PostQuery['status']) {
    const posts = TestBed.inject(Posts).all();
    const list = TestBed.runInInjectionContext(() =>
      posts.list({ status, search: '', order: 'newest' }),
    );
    return async () => {
      const rows = await scrollList(list, { start: 0, end: 10 });
      return rows.map((row) => (row?.kind === 'item' ? row.item.title : row?.kind));
    };
  }
  return {
    server,
    api,
    open,
    actions: TestBed.inject(PostActions),
    notices: TestBed.inject(Notices),
  };
}

describe('PostActions', () => {
  it('moves a published draft from one tab to the other, and asks for no list', async () => {
    const { server, api, open, actions } = setUp();
    const [published, drafts] = [open('publish'), open('draft')];
    expect(await drafts()).toEqual(['Plums']);
    expect(await published()).toEqual(['Apples', 'Pears']);
    const requests = server.requests.length;

    api.save.and.returnValue(of({ ...plums, status: 'publish' }));
    await actions.publish(plums);

    expect(await drafts()).toEqual([]);
    expect(await published()).toEqual(['Plums', 'Apples', 'Pears']);
    expect(server.requests.length).toBe(requests);
  });

  it('takes back an edit that the site refuses, and offers to try again', async () => {
    const { api, open, actions, notices } = setUp();
    const published = open('publish');
    await published();

    api.save.and.returnValue(throwError(() => new Error('The site is busy.')));
    expect(await actions.edit(pears, { title: 'Quinces' })).toBeFalse();
    expect(await published()).toEqual(['Apples', 'Pears']);
    expect(notices.current()?.text).toBe('Not saved. The site is busy.');

    api.save.and.returnValue(of({ ...pears, title: 'Quinces' }));
    notices.act();
    expect(await published()).toEqual(['Apples', 'Quinces']);
  });

  it('creates one post however often a local draft is published', async () => {
    const { api, open, actions } = setUp();
    const all = open('all');
    const draft = { ...actions.blankDraft(), title: 'Figs' };
    await actions.edit(draft, {});
    expect(await all()).toEqual(['Figs', 'Apples', 'Pears', 'Plums']);

    const reply = new Subject<Post>();
    api.save.and.returnValue(reply);
    const publishing = [actions.publish(draft), actions.publish(draft)];
    reply.next(postOf(4, 'Figs, published'));
    await Promise.all(publishing);

    expect(api.save).toHaveBeenCalledTimes(1);
    expect(await all()).toEqual(['Figs, published', 'Apples', 'Pears', 'Plums']);
  });

  it('tells the site of a trashed post only when it can no longer be undone', async () => {
    const { api, open, actions, notices } = setUp();
    const published = open('publish');
    await published();

    actions.trash(apples);
    expect(await published()).toEqual(['Pears']);
    notices.act();
    expect(await published()).toEqual(['Apples', 'Pears']);
    expect(api.trash).not.toHaveBeenCalled();

    actions.trash(apples);
    actions.trash(pears);
    expect(api.trash).toHaveBeenCalledOnceWith(apples.id);
    expect(await published()).toEqual([]);
  });

  it('brings back a post that the site would not trash', async () => {
    const { api, open, actions, notices } = setUp();
    const published = open('publish');
    await published();

    api.trash.and.returnValue(throwError(() => new Error('Not allowed.')));
    actions.trash(apples);
    notices.close();
    await published();

    expect(notices.current()?.text).toBe('Not trashed. Not allowed.');
    expect(await published()).toEqual(['Apples', 'Pears']);
  });
});
