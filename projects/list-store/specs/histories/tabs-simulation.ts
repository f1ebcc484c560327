import { signal } from '@angular/core';
import {
  belongsTo,
  drop,
  edit,
  post,
  postServer,
  postsOf,
  QUERIES,
  type Query,
  span,
} from '../posts';
import { deferred } from '../waiting';
import { check, isResting } from './check';
import { type DiskKind, Disks } from './disks';
import { Pages } from './pages';
import type { TabsHistory } from './tabs-history';
import { REMOVED, TabsModel } from './tabs-model';

const HOUR_MS = 3_600_000;

type Client = ReturnType<TabsSimulation['open']>;

/** Plays one history of several tabs on a mocked clock, and throws at the first broken promise. */
export class TabsSimulation {
  private readonly disks: Disks;
  private readonly pages = new Pages({ defaults: { staleTime: Infinity, networkPageSize: 8 } });
  private readonly model = new TabsModel();
  private readonly server;
  private readonly clients: any[] = [];
  /** The tab that made each request. One that is frozen gets no reply. */
  private readonly senders = new Map<object, object>();
  private saves: { client: Client; id?: number; end(): void }[] = [];
  private readonly promoted: number[] = [];
  private stalledSteps = 0;
  private elapsed = 0;
  private serial = 100;

  constructor(
    private readonly history: TabsHistory,
    kind: DiskKind,
  ) {
    this.disks = new Disks(kind);
    this.server = postServer(history.posts, history.paging);
    this.server.hold();
  }

  async run() {
    performance.now = () => this.elapsed;
    try {
      for (let at = 0; at < this.history.tabs; at++) this.clients.push(this.open({}));
      await this.answerAll();
      for (const [name, ...args] of this.history.steps) {
        await this[name](...args);
        if (this.stalledSteps-- <= 0) this.disks.flow();
        await this.pass(1);
        this.checkTabs();
      }
      await this.rest();
    } finally {
      this.disks.flow();
      this.pages.close();
      await this.disks.rest();
      this.disks.close();
      delete (performance as any).now;
    }
  }

  put(tab, place, isMoved) {
    this.onPost(tab, place, (client, old) => {
      const saved = this.save(old, isMoved);
      this.model.post(old.id).write(saved, this.kept(client, client.posts.put([saved])));
    });
  }

  create(tab) {
    const client = this.running(tab);
    if (!client) return;
    const created = post(++this.serial);
    this.server.items.unshift(created);
    this.model.post(created.id).write(created, this.kept(client, client.posts.put([created])));
  }

  remove(tab, place) {
    this.onPost(tab, place, (client, { id }) => {
      drop(this.server, [id]);
      this.model.post(id).write(REMOVED, this.kept(client, client.posts.remove([id])));
    });
  }

  update(tab, place, isMoved) {
    this.onPost(tab, place, (client, old) => {
      if (!this.rowsOf(client).some(({ id, item }) => id === old.id && item)) return;
      const saved = this.save(old, isMoved);
      const reply = deferred();
      const change = (item) => ({ ...item, title: saved.title });
      const done = client.posts.update(old.id, change, () => reply.promise);
      this.model.post(old.id).write(saved, this.kept(client, done), { isAsOfStart: true });
      this.model.untold.add(old.id);
      this.saves.push({ client, id: old.id, end: () => reply.resolve(saved) });
    });
  }

  putLocal(tab, slot) {
    const [client, draft] = [this.running(tab), this.model.draft(slot)];
    if (!client) return;
    const item = post(draft.id, { title: `Draft ${++this.serial}`, month: 'none' });
    const done = client.posts.putLocal(item).then(() => true);
    draft.title.write(item.title, done);
    draft.month.write(item.month, done);
  }

  updateLocal(tab, slot, hasReply) {
    const [client, draft] = [this.running(tab), this.model.draft(slot)];
    if (!client || draft.isUpdating || !this.rowsOf(client).some(({ id }) => id === draft.id))
      return;
    const [month, saved] = [`month ${++this.serial}`, deferred()];
    const save = (item) => saved.promise.then(() => (hasReply ? item : undefined));
    const done = client.posts.update(draft.id, (item) => ({ ...item, month }), save);
    draft.isUpdating = true;
    const ended = done.finally(() => (draft.isUpdating = false)).then(() => true);
    ended.catch(() => undefined);
    this.saves.push({ client, end: () => (draft.month.write(month, ended), saved.resolve()) });
  }

  removeLocal = (tab, slot) => this.endDraft(tab, slot, (posts, id) => posts.removeLocal(id));

  promote(tab, slot) {
    this.endDraft(tab, slot, (posts, id) => {
      const saved = post(++this.serial);
      this.server.items.unshift(saved);
      this.promoted.push(this.serial);
      const done = posts.promote(id, saved);
      this.model.post(saved.id).write(
        saved,
        done.then(() => true),
      );
      return done;
    });
  }

  endSave(rank) {
    const ready = this.saves.filter(({ client }) => client.page.state === 'running');
    const save = ready[rank % ready.length];
    if (save) this.saves.splice(this.saves.indexOf(save), 1)[0]!.end();
  }

  editOnServer(place) {
    const old = this.server.items[place];
    if (old) this.save(old, false);
  }

  refresh = (tab) => void this.running(tab)?.list.fetchFirstPage();
  query = (tab, index) => this.running(tab)?.query.set(QUERIES[index]!);
  answer = (rank) => this.held.at(-1 - (rank % this.held.length))?.release();
  fail = (rank) => this.held.at(rank % this.held.length)?.fail();
  freeze = (tab, isCached) => this.running(tab)?.page.freeze(isCached);
  thaw = (tab) => this.clients[tab % this.clients.length].page.thaw();
  jumpClock = (hours) => jasmine.clock().mockDate(new Date(Date.now() + hours * HOUR_MS));
  abort = (count, writesOnly) => (this.disks.faults = { count, writesOnly });
  dropCache = (tab) => void this.running(tab)?.page.tab.store.removeAllLists().catch(String);

  stallDisk(steps) {
    this.disks.stall();
    this.stalledSteps = steps;
  }

  restart(tab) {
    const at = tab % this.clients.length;
    this.pages.kill(this.clients[at].page);
    this.saves = this.saves.filter(({ client }) => client !== this.clients[at]);
    this.clients[at] = this.open(this.clients[at].query());
  }

  /** Whoever is not listening falls further behind than the log reaches. */
  floodLog(tab) {
    this.model.forgetMembership();
    for (const ids of [span(1001, 2000), [2001]])
      this.running(tab)?.posts.remove(ids).catch(String);
  }

  async signOut(tab) {
    const client = this.running(tab);
    if (!client) return;
    this.disks.faults.count = 0;
    this.disks.flow();
    await client.page.tab.store.clear();
    this.model.signOut();
    await this.pass(1);
    for (const it of this.awake) check(this.rowsOf(it).length === 0, 'Signed out', this.rowsOf(it));
  }

  async answerAll() {
    this.disks.flow();
    await this.pass(1);
    for (let rounds = 0; this.held.length > 0; rounds++) {
      check(rounds < 500, 'A bounded number of requests', this.server.requests.length);
      this.answer(0);
      await this.pass(1);
    }
  }

  /** Every fault ends. Then all tabs, and a new one that has only the disk, show the same. */
  async rest() {
    this.disks.faults.count = 0;
    for (const { page } of this.clients) page.thaw();
    while (this.saves.length > 0) this.endSave(0);
    for (let rounds = 0, calm = 0; calm < 2; rounds++) {
      check(
        rounds < 50,
        'No stuck loading state',
        this.clients.map(({ list }) => list.state()),
      );
      const requests = this.server.requests.length;
      window.dispatchEvent(new Event('online'));
      for (const { list } of this.clients) if (list.state() === 'idle') void list.fetchFirstPage();
      await this.answerAll();
      await this.pass(300);
      calm = isResting() && this.server.requests.length === requests ? calm + 1 : 0;
    }
    check(this.awake.length === this.clients.length, 'Back on disk');
    this.checkTabs();
    for (const client of this.clients) {
      const offline = this.open(client.query());
      await this.pass(1);
      await this.pass(100);
      const [shown, stored] = [client, offline].map((it) =>
        // Only the tabs that saw a draft keep its place once it is promoted.
        this.rowsOf(it)
          .sort((a, b) => this.rankOf(a.id) - this.rankOf(b.id))
          .map(({ id, item }) => `${id} ${item?.title} ${item?.month}`),
      );
      this.pages.kill(offline.page);
      check(`${shown}` === `${stored}`, 'Tabs and disk agree', shown, stored);
    }
  }

  private open(first: Query) {
    const page = this.pages.open();
    const { server, history } = this;
    const from =
      (send) =>
      (...args) => {
        const reply = send(...args);
        this.senders.set(server.requests.at(-1)!, page);
        return reply;
      };
    const posts = postsOf(page.tab, server, {
      belongsTo,
      paging: history.paging,
      fetchList: from(history.hasWholeItems ? server.fetchWholePage : server.fetchList),
      fetchItems: from(server.fetchItems),
    });
    const query = signal(first);
    const list = page.tab.show(() => posts.list(query));
    list.setRange({ start: 0, end: 100 });
    return { page, posts, query, list };
  }

  private get held() {
    const isHeard = (request) => (this.senders.get(request) as any).state === 'running';
    return this.server.requests.filter((it) => it.state === 'held' && isHeard(it));
  }

  /** The tabs that can know what the others have done. */
  private get awake(): Client[] {
    return this.clients.filter(
      ({ page }) => page.state === 'running' && page.tab.store.storage().mode === 'persistent',
    );
  }

  private running(tab: number): Client | undefined {
    const client = this.clients[tab % this.clients.length];
    return client.page.state === 'running' ? client : undefined;
  }

  private onPost(tab: number, place: number, act: (client: Client, old) => void) {
    const [client, old] = [this.running(tab), this.server.items[place]];
    if (client && old) act(client, old);
  }

  private endDraft(tab: number, slot: number, end: (posts, id: number) => Promise<void>) {
    const [client, draft] = [this.running(tab), this.model.draft(slot)];
    if (!client) return;
    draft.isEnded = true;
    draft.title.write(
      undefined,
      end(client.posts, draft.id).then(() => true),
    );
  }

  private save({ id, status }, isMoved: boolean) {
    const other = status === 'draft' ? 'publish' : 'draft';
    return edit(this.server, id, {
      title: `Edit ${++this.serial}`,
      status: isMoved ? other : status,
    });
  }

  /** A change that only memory has is not promised to other tabs. */
  private kept({ page }: Client, done: Promise<unknown>) {
    return done.then(() => page.tab.store.storage().mode === 'persistent');
  }

  private rowsOf({ list }: Client): any[] {
    return list.data().slice(0, Infinity);
  }

  private rankOf(id: number) {
    return this.promoted.indexOf(id);
  }

  private checkTabs() {
    if (this.disks.isStalled) return;
    for (const client of this.awake.filter(
      ({ list }) => !['idle', 'restoring'].includes(list.state()),
    )) {
      // A row that is being saved goes on from the last item that its tab could know of.
      const isSaving = ({ id }) => this.saves.some((it) => it.client === client && it.id === id);
      const rows = this.rowsOf(client).map((row) => (isSaving(row) ? { id: row.id } : row));
      this.model.checkRows(rows, client.query(), this.server.items);
    }
  }

  private async pass(ms: number) {
    this.elapsed += ms;
    jasmine.clock().tick(ms);
    await this.pages.settle(this.disks);
  }
}
