import { TestBed } from '@angular/core/testing';
import { locate } from 'ngx-list-store';
import { Habits } from '../../src/paging/read/habits';
import { post, QUERIES } from '../posts';
import { TOO_HIGH } from './any-quirks';
import { ChangingServer } from './changing-server';
import { check, isResting } from './check';
import { Client, TIMEOUT } from './client';
import { type DiskKind, Disks } from './disks';
import type { History } from './history';

const SMALL_VIEW = 8;
/** For reading a list from top to end in few steps. */
const LARGE_VIEW = 40;

/** Long enough for a jump to be taken for one, and not for a drag. */
const REST = 150;

const TOO_MANY = new Response(null, { status: 429, headers: { 'Retry-After': '2' } });

/** What an error may tell the developer to do about a server that is beyond the promise. */
const REMEDY = /return canLoadMore|narrow the query|sort by a unique field|Count from 0/i;

/** Ends a history whose server has rightly been given an error. */
class BeyondThePromise extends Error {}

/** Plays one history on a mocked clock, and throws at the first broken promise. */
export class Simulation {
  private readonly server: ChangingServer;
  private readonly disks: Disks;
  private client: Client;
  private links = 0;
  private view = { start: 0, end: 0 };
  private readonly locals: number[] = [];
  private readonly removed: number[] = [];
  private readonly assumed = new Set<string>();
  /** The server's time at each list's last refresh that is known to have ended. */
  private readonly refreshedAt = new Map<string | undefined, number>();

  constructor(
    private readonly history: History,
    kind: DiskKind,
  ) {
    this.disks = new Disks(kind);
    this.server = new ChangingServer(history);
    this.client = new Client(history, this.server.api);
  }

  async run() {
    const { assume } = Habits.prototype;
    const { assumed } = this;
    Habits.prototype.assume = function (habit) {
      assumed.add(habit);
      assume.call(this, habit);
    };
    try {
      this.scrollTo(0);
      await this.pass(0);
      for (const [name, ...args] of this.history.steps) {
        await this[name](...args);
        await this.pass(0);
      }
      await this.settle();
      await this.scrollThrough();
      this.checkNoGaps(this.client.ids, true);
      await this.converge();
    } catch (thrown) {
      if (!(thrown instanceof BeyondThePromise)) throw thrown;
    } finally {
      Habits.prototype.assume = assume;
      this.client.tab.close();
      this.disks.close();
    }
  }

  insert = (where, count) => this.server.insert(this.serverIndex(where), count);
  delete = (where, count) => this.server.delete(this.serverIndex(where, count), count);
  move = (from, to) => this.server.move(this.serverIndex(from, 1), this.serverIndex(to));
  edit = (where) => void this.server.edit(this.serverIndex(where, 1));
  forgetCursors = () => this.server.api.forgetCursors();

  answer = (rank) => this.server.held.at(-1 - (rank % this.server.held.length))?.release();
  fail = (rank) => this.server.held.at(rank % this.server.held.length)?.fail();
  throttle = (rank) => this.server.held.at(rank % this.server.held.length)?.fail(TOO_MANY);
  timeOut = () => this.pass(TIMEOUT);

  scroll = (place) => this.scrollTo(this.rowIndex(place));
  jump = (place) => (this.scroll(place), this.pass(REST));
  visit = (place) => (this.scroll(place), this.settle());
  scrollBy = (rows) => this.scrollTo(Math.max(0, this.view.start + rows));
  turn = () => (this.client.lists.reverse(), this.scrollTo(0));
  loadMore = () => void this.client.list.loadMore();
  refresh = () => void this.client.list.fetchFirstPage();
  retry = () => void this.client.list.retry();
  hide = (place, count) => this.client.hide(this.remoteIdsAt(place, count));
  undo = () => this.client.undo();

  query(index) {
    this.client.query.set(QUERIES[index]!);
    this.scrollTo(0);
  }

  /** Follows a link to a post, whatever happens meanwhile. */
  link(place) {
    const { client } = this;
    const id = this.postAt(place)?.id ?? 1;
    const link = ++this.links;
    const isLatest = () => client === this.client && link === this.links;
    const show = (index) => index !== undefined && isLatest() && this.scrollTo(index);
    locate(client.list, id).then(show, () => undefined);
  }

  /** The same, with a server that stands still. */
  async openAt(place) {
    await this.settle();
    const { client } = this;
    const id = this.postAt(place)?.id;
    if (id === undefined || client.isHidden(id)) return;
    let outcome: any = 'pending';
    locate(client.list, id).then(
      (index) =>
        (outcome =
          index === undefined ? 'absent' : (this.scrollTo(index), client.list.data().keyAt(index))),
      (error) => (outcome = error),
    );
    await this.settle();
    // An index says little of where a filtered page has it.
    if (outcome instanceof Error) this.excuse(outcome, this.server.habits.includes('hides'));
    check(outcome === id, 'Opens at the id', `${outcome}`, id);
  }

  /** A refresh is asked for during every request, and the rows in view must come all the same. */
  async scrollAmidRefreshes(place) {
    await this.settle();
    const { list } = this.client;
    const { requests, items } = this.server.fake;
    const allowed = requests.length + 3 * this.allowedRequests(items.length + list.data().length);
    this.scrollTo(this.rowIndex(place) + SMALL_VIEW);
    const { start, end } = this.view;
    const isFull = () => {
      const rows = list.data().slice(start, end);
      return rows.every(Boolean) && (rows.length === end - start || !list.canLoadMore());
    };
    while (!isFull()) {
      if (this.server.habits.length > 0 && requests.length > allowed) break;
      check(requests.length <= allowed, 'Paging goes on amid refreshes', start);
      this.refresh();
      this.answer(0);
      await this.pass(this.server.held.length > 0 ? 0 : 100);
    }
  }

  async remove(place) {
    const ids = this.remoteIdsAt(place, 1);
    const index = this.server.fake.items.findIndex(({ id }) => id === ids[0]);
    if (index >= 0) this.server.delete(index, 1);
    await this.client.tab.store.listItemsRemoved('posts', ids);
    this.removed.push(...ids);
  }

  async putLocal() {
    const id = -1 - this.locals.length;
    await this.client.posts?.putLocal(post(id));
    if (this.client.posts) this.locals.unshift(id);
  }

  restart() {
    this.client.tab.close();
    jasmine.clock().tick(1);
    this.client = new Client(this.history, this.server.api, this.client);
    this.scrollTo(0);
  }

  /** The server stands still and answers everything, newest first, until the client rests. */
  async settle() {
    const { list } = this.client;
    const { requests, items } = this.server.fake;
    const length = items.length + list.data().length;
    const before = requests.length;
    for (let rounds = 0, retries = 0; ; rounds++) {
      const allowed = before + this.allowedRequests(length);
      check(requests.length <= allowed, 'A bounded number of requests', requests.length);
      check(rounds < 3000, 'No stuck loading state', list.state());
      this.answer(0);
      await this.pass(this.server.held.length > 0 ? 0 : 100);
      if (!isResting()) continue;
      if (!list.listError()) break;
      if (retries++ === 2) this.excuse(list.listError()!);
      void list.retry();
    }
    check(
      ['fetched', 'can-load-more', 'needs-refresh'].includes(list.state()),
      'Rests',
      list.state(),
    );
    const { ids } = this.client;
    const { start, end } = this.view;
    const rows = list.data().slice(start, end);
    check(
      rows.length === end - start || !list.canLoadMore(),
      'Pages until the range is full',
      rows,
    );
    check(
      rows.every((row) => row && row.kind !== 'placeholder'),
      'No lasting placeholder',
      rows,
    );
    check(
      this.locals.every((id, at) => ids[at] === id),
      'No local item lost',
      this.locals,
      ids,
    );
    this.checkNoGaps(this.client.idsIn(start, end), false);
  }

  async converge() {
    const { client, server } = this;
    this.links++;
    const before = isResting() ? this.pageRequests : undefined;
    this.refresh();
    const shown = await this.scrollThrough();
    this.checkHonestServer(this.pageRequests - (before ?? this.pageRequests));
    const posts = server.postsIn(client.query()).filter(({ id }) => !client.isHidden(id));
    const expected = [...this.locals, ...posts.map(({ id }) => id)];
    const inOrder = (ids) => (server.mixesTies ? [...ids].sort() : ids).join();
    check(inOrder(client.ids) === inOrder(expected), 'Converges', client.ids, expected);
    const stale = client.posts && posts.find(({ id, title }) => shown.get(id) !== title);
    check(!stale || server.mixesTies, 'Items converge', stale);
    await this.pass(0);
    this.refreshedAt.set(client.query().status, server.time);
  }

  /** Throws for an error that lasts. Only a server beyond the promise may cause one. */
  private excuse({ message }: Error, isBeyond = false): never {
    const { habits } = this.server;
    isBeyond ||= habits.length > 1 || habits.includes('depth') || habits.includes('ties');
    // Featured ids and nothing else look like a server that ignores the offset.
    isBeyond ||= habits.includes('featured') && this.postAt(0) === undefined;
    check(isBeyond, 'A retry heals', message);
    check(REMEDY.test(message), 'An error names the remedy', message);
    throw new BeyondThePromise();
  }

  /** `requests` have read the list from top to end. */
  private checkHonestServer(requests: number) {
    const { server, client, history } = this;
    if (server.habits.length > 0 || server.api.quirks.failsWholeBatch) return;
    const hasCancelledOut = QUERIES.some((query) => server.hasCancelledOut(query, true));
    // The fake answers with its first page once all the ids around a cursor have moved or gone.
    if (history.paging === 'cursor' && server.hasMoved) this.assumed.delete('repeats pages');
    check(this.assumed.size === 0 || hasCancelledOut, 'No habit is assumed', [...this.assumed]);
    const { networkPageSize } = history.defaults;
    const plain = Math.floor(server.postsIn(client.query()).length / networkPageSize) + 1;
    // Pages overlap by up to a quarter, or by about a half where only small limits can move them.
    const factor = { cursor: 1, offset: 1.5, page: 2.4 }[history.paging];
    check(requests <= factor * plain + 8, 'Few more requests than a plain client', requests, plain);
  }

  private get pageRequests() {
    return this.server.fake.requests.filter(({ kind }) => kind === 'list').length;
  }

  private postAt(place: number) {
    const posts = this.server.postsIn(this.client.query());
    return posts[Math.floor((posts.length * place) / 101)];
  }

  /** Gives the title that each item had when it was last in view. */
  private async scrollThrough() {
    const { list } = this.client;
    const titles = new Map<number, string>();
    for (let start = 0; start === 0 || start < list.data().length;) {
      const above = list.data().keyAt(start - 1);
      this.scrollTo(start, LARGE_VIEW);
      await this.settle();
      for (const row of list.data().slice(start, this.view.end))
        titles.set(row.id, row.item?.title);
      // A viewport follows its rows when those above them go.
      const place = list.data().indexOfKey(above) + 1;
      start = place < start ? place : this.view.end;
    }
    const unknown = list.data().slice(0, Infinity).indexOf(undefined);
    check(!this.client.posts || unknown < 0, 'No hole is left', unknown);
    return titles;
  }

  /** An id that has stayed in its place shows, in order, wherever its neighbours do. */
  private checkNoGaps(ids: number[], isWholeList: boolean) {
    const query = this.client.query();
    const steady = this.server
      .steadyIn(query, this.refreshedAt.get(query.status) ?? 1)
      ?.filter((id) => !this.client.isHidden(id));
    if (!steady) return;
    const shown = ids.filter((id) => steady.includes(id));
    const first = isWholeList ? 0 : steady.indexOf(shown[0]!);
    const expected = isWholeList ? steady : steady.slice(first, first + shown.length);
    check(shown.join() === expected.join(), 'No gaps', shown, expected);
  }

  private async pass(ms: number) {
    if (ms > 0) await this.disks.rest();
    jasmine.clock().tick(ms);
    TestBed.tick();
    await this.disks.rest();
    const { ids } = this.client;
    check(new Set(ids).size === ids.length, 'Unique ids', ids);
    check(!this.removed.some((id) => ids.includes(id)), 'Stays removed', this.removed, ids);
  }

  private allowedRequests(length: number) {
    const { paging, defaults } = this.history;
    const { quirks } = this.server.api;
    // With page numbers, a short first page cannot be told from a cap on the page size.
    const firstPages = this.server.fake.requests
      .filter((it) => paging === 'page' && it.offset === 0)
      .map(({ ids }) => ids.filter((id) => !quirks.hides?.(id)).length || 1);
    const { cap = Infinity, fixedSize = Infinity } = quirks;
    const smallestPage = Math.min(defaults.networkPageSize, cap, fixedSize, ...firstPages);
    const isCostly =
      quirks.hides || quirks.featured || quirks.failsWholeBatch || quirks.total === TOO_HIGH;
    // An error comes after starting over, and is tried three times.
    const factor = this.server.habits.length > 1 ? 6 : isCostly ? 3 : 1;
    return factor * (60 + (5 * length) / smallestPage);
  }

  private scrollTo(start: number, size = SMALL_VIEW) {
    this.view = { start, end: start + size };
    this.client.list.setRange(this.view);
  }

  private rowIndex(place: number) {
    return Math.floor((this.client.list.data().length * place) / 101);
  }

  private remoteIdsAt(place: number, count: number) {
    const index = this.rowIndex(place);
    return this.client.ids.slice(index, index + count).filter((id) => id > 0);
  }

  /** `span` posts from there on end at the client's last row, or at that share of the server's. */
  private serverIndex(where: number | 'edge', span = 0) {
    const { items } = this.server.fake;
    const last = this.client.ids.at(-1);
    const end =
      where === 'edge'
        ? items.findIndex(({ id }) => id === last) + 1
        : (items.length * where) / 100;
    return Math.max(0, Math.floor(end) - span);
  }
}
