import { TestBed } from '@angular/core/testing';
import { FakeListServer, provideTestListStore, scrollList } from 'ngx-list-store/testing';

import { Site } from '../site/site';
import { Notices } from '../ui/notices';
import { DEMO_ACCOUNT } from '../wordpress/account';
import type { Post, PostQuery } from '../wordpress/post';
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
    metaOf: (post) => post.date,
    select: (posts, { status }: PostQuery) =>
      posts.filter((post) => status === 'all' || post.status === status),
  });
  const api = {
    account: DEMO_ACCOUNT,
    ids: server.fetchList,
    byIds: server.fetchItems,
    create: (post, key) => server.create(post, { key }),
    findCreated: async () => undefined,
    update: (id, changes, key) => server.update(id, changes, { key }),
    trash: (id, key) => server.delete(id, { key }),
  };
  const site = { api: () => api, account: () => DEMO_ACCOUNT, isDemo: () => true };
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
    open,
    outbox: TestBed.inject(Posts).outbox,
    actions: TestBed.inject(PostActions),
    notices: TestBed.inject(Notices),
  };
}

describe('PostActions', () => {
  it('moves a published draft from one tab to the other, and asks for no list', async () => {
    const { server, open, actions } = setUp();
    const [published, drafts] = [open('publish'), open('draft')];
    expect(await drafts()).toEqual(['Plums']);
    expect(await published()).toEqual(['Apples', 'Pears']);
    const requests = server.requests.length;

    await actions.publish(plums);

    expect(await drafts()).toEqual([]);
    expect(await published()).toEqual(['Plums', 'Apples', 'Pears']);
    expect(server.requests.length).toBe(requests);
  });

  it('keeps an edit that the site refuses, until it is discarded', async () => {
    const { server, open, actions, outbox } = setUp();
    const published = open('publish');
    await published();

    server.fail({ status: 403 }, 'write');
    await actions.edit(pears, { title: 'Quinces' });
    expect(await published()).toEqual(['Apples', 'Quinces']);
    expect(outbox.stateOf(pears.id)).toBe('refused');

    await outbox.discard(outbox.writes()[0]!.key);
    expect(await published()).toEqual(['Apples', 'Pears']);
  });

  it('creates one post from a draft that is published twice, though a reply is lost', async () => {
    const { server, open, actions, outbox } = setUp();
    const all = open('all');
    const draft = { ...actions.blankDraft(), title: 'Figs' };
    await actions.edit(draft, {});
    expect(await all()).toEqual(['Figs', 'Apples', 'Pears', 'Plums']);

    server.hold('write');
    await Promise.all([actions.publish(draft), actions.publish(draft)]);
    (await server.whenWriteHeld()).loseReply();
    server.release();
    await all();
    await outbox.retry();

    expect(await outbox.remoteId(draft.id)).toBe(4);
    expect([server.writes.length, server.items.length]).toEqual([2, 4]);
    expect(await all()).toEqual(['Figs', 'Apples', 'Pears', 'Plums']);
  });

  it('tells the site nothing of a trashed post that is brought back', async () => {
    const { server, open, actions, notices } = setUp();
    const published = open('publish');
    await published();

    await actions.trash(apples);
    expect(await published()).toEqual(['Pears']);
    notices.act(notices.all()[0]!);
    expect(await published()).toEqual(['Apples', 'Pears']);
    expect(server.writes).toEqual([]);
  });
});
