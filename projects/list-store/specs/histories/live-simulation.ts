import { createOutbox } from 'ngx-list-store/outbox';
import { byRank, idsOn, note, type Note, noteServer, notesOf, save } from '../notes';
import { deferred } from '../waiting';
import { check, isResting } from './check';
import { Disks } from './disks';
import type { LiveHistory } from './live-history';
import { Pages } from './pages';

const INTERVAL = 2000;
const VIEW = 5;
const DEFAULTS = {
  staleTime: Infinity,
  networkPageSize: 10,
  prefetchDistance: 2,
  initialLoadSize: VIEW,
  overlap: 3,
};

type Client = ReturnType<LiveSimulation['open']>;

/** Plays pushes, echoes, polls and a lagging list in several tabs, and throws at the first broken promise. */
export class LiveSimulation {
  private readonly disks = new Disks('memory');
  private readonly pages = new Pages({ account: 'ann', defaults: DEFAULTS });
  /** It has the truth. Lists are read from `index`, which may lag behind it. */
  private readonly server;
  private readonly index;
  private readonly clients: any[] = [];
  /** In the server's order, as a stream gives them. */
  private pushes: ((notes) => Promise<void>)[] = [];
  private replies: ((isLost: boolean) => void)[] = [];
  private readonly deliveries = new Map<number, string>();
  /** While the index lags: the deletes that the server has acknowledged. */
  private lagged: Set<number> | undefined;
  /** No client can know its total is wrong, if it has not been told of a change. */
  private hasMissed = false;
  private lagEnd = 0;
  private readonly results = new Map<string, unknown>();
  private elapsed = 0;
  private serial = 1000;

  constructor(private readonly history: LiveHistory) {
    this.server = noteServer(history.notes);
    this.index = noteServer(history.notes, history.paging);
    this.index.hold();
    this.server.hold();
  }

  async run() {
    performance.now = () => this.elapsed;
    const locks = Object.getOwnPropertyDescriptor(Navigator.prototype, 'locks')!;
    Object.defineProperty(Navigator.prototype, 'locks', { ...locks, get: () => undefined });
    try {
      for (let at = 0; at < this.history.tabs; at++) this.clients.push(this.open());
      await this.answerAll();
      for (const [name, ...args] of this.history.steps) {
        await this[name](...args);
        await this.pass(1);
      }
      await this.rest();
      await this.converge();
    } finally {
      this.pages.close();
      await this.disks.rest();
      this.disks.close();
      Object.defineProperty(Navigator.prototype, 'locks', locks);
      delete (performance as any).now;
    }
  }

  insert = (place, how) =>
    this.push(save(this.server, ++this.serial, { rank: this.rankAt(place) }), how);
  move = (from, to, how) =>
    this.onNote(from, ({ id }) => this.push(save(this.server, id, { rank: this.rankAt(to) }), how));
  toggle = (place, how) =>
    this.onNote(place, ({ id, isOpen }) =>
      this.push(save(this.server, id, { isOpen: !isOpen }), how),
    );
  delete = (place, how) => this.onNote(place, ({ id }) => this.drop(id, how));
  reply = (isLost) => this.replies.shift()?.(isLost);
  poll = () => this.pass(INTERVAL);
  refresh = (tab) => void this.client(tab).list.fetchFirstPage();
  answer = (rank) => this.held.at(-1 - (rank % this.held.length))?.release();

  burst(count, how) {
    for (let at = 0; at < count; at++) this.insert(0, how);
  }

  deliver(tab) {
    for (const push of this.pushes.splice(0)) void push(this.client(tab).notes);
  }

  create(tab, place, how) {
    const id = -++this.serial;
    this.deliveries.set(id, how);
    void this.client(tab)
      .outbox.create(note(id, { rank: this.rankAt(place), clientId: id }))
      .catch(String);
  }

  rerank(tab, place, to) {
    this.onRow(tab, place, (outbox, id) => outbox.update(id, { rank: this.rankAt(to) }));
  }

  trash(tab, place) {
    this.onRow(tab, place, (outbox, id) => outbox.delete(id));
  }

  scroll(tab, place) {
    const { list } = this.client(tab);
    const start = Math.min(place, list.data().length);
    list.setRange({ start, end: start + VIEW });
  }

  /** For a few seconds, lists are read as they were. */
  async lag() {
    if (this.lagged) return;
    await this.answerAll();
    this.lagged = new Set();
    this.lagEnd = this.elapsed + 5000;
    this.hasMissed = true;
  }

  restart(tab) {
    const at = tab % this.clients.length;
    this.pages.kill(this.clients[at].page);
    this.clients[at] = this.open();
  }

  async answerAll() {
    await this.pass(1);
    for (let rounds = 0; this.held.length > 0; rounds++) {
      check(rounds < 500, 'A bounded number of requests', this.index.requests.length);
      this.answer(0);
      await this.pass(1);
    }
  }

  /** All is delivered and sent. Each total is then the server's, or a focus makes it so. */
  async rest() {
    this.lagEnd = 0;
    await this.calm();
    // After missed pushes, an application refreshes as it reconnects.
    if (this.hasMissed) await this.pass(11_000);
    if (this.hasMissed) void this.client(0).notes.refresh();
    else window.dispatchEvent(new Event('focus'));
    this.hasMissed = false;
    await this.calm();
    const totals = this.clients.map(({ list }) => list.total());
    const { length } = idsOn(this.server);
    check(
      totals.every((it) => it === length),
      'A true total, or a refresh',
      totals,
      length,
    );
  }

  private async calm() {
    const isWriting = () =>
      this.clients.some(({ outbox }) => outbox.writes().some((it) => it.state !== 'refused'));
    for (let rounds = 0, calm = 0; calm < 2; rounds++) {
      check(
        rounds < 300,
        'No stuck loading state',
        this.clients.map(({ list, outbox }) => [list.state(), outbox.writes()]),
      );
      this.deliver(0);
      while (this.replies.length > 0) this.reply(false);
      for (const { list, outbox } of this.clients) {
        if (list.state() === 'error') void list.retry();
        for (const it of outbox.writes())
          if (it.state === 'refused') void outbox.discard(it.key).catch(String);
      }
      await this.answerAll();
      await this.pass(isWriting() ? 3000 : 300);
      await this.answerAll();
      const isCalm =
        isResting() &&
        this.pushes.length === 0 &&
        this.clients.every(({ outbox }) => outbox.writes().length === 0);
      calm = isCalm ? calm + 1 : 0;
    }
  }

  /** A refresh and a scroll then give the server's exact order, with each create made once. */
  private async converge() {
    await this.pass(11_000);
    await this.answerAll();
    const [{ list }] = this.clients;
    void list.fetchFirstPage();
    for (let start = 0; start === 0 || start < list.data().length; start += VIEW) {
      list.setRange({ start, end: start + VIEW });
      await this.answerAll();
    }
    await this.calm();
    const ids = list
      .data()
      .slice(0, Infinity)
      .map(({ id }) => id);
    check(`${ids}` === `${idsOn(this.server)}`, 'It converges', ids, idsOn(this.server));
  }

  private open() {
    const page = this.pages.open();
    const { server, index, history } = this;
    // A header for each row shows what its entry has, whether or not its item is loaded.
    const sectionOf = ({ id, meta }) => `${meta} ${id}`;
    const notes = notesOf(page.tab, server, {
      paging: history.paging,
      compare: history.hasCompare ? byRank : undefined,
      clientIdOf: history.keepsIds ? undefined : (it) => it.clientId,
      fetchList: history.hasWholeItems ? index.fetchWholePage : index.fetchList,
    });
    const api = {
      create: (item, { key }) => this.write(key, () => this.created(item)),
      update: (id, patch, { key }) =>
        this.write(key, () => this.push(save(server, this.existing(id), patch), 'late')),
      delete: (id, { key }) => this.write(key, () => this.drop(this.existing(id), 'late'), id),
    };
    const outbox = page.tab.show(() => createOutbox(notes, api as any));
    const refreshInterval = history.isPolled ? INTERVAL : undefined;
    const list = page.tab.show(() => notes.list(true, { refreshInterval }));
    const entries = page.tab.show(() =>
      notes.list(true, { sectionOf, config: { initialLoadSize: 0 } }),
    );
    return { page, notes, outbox, list, entries };
  }

  /** The server applies a write at once, and once for each key. Its reply comes at a later step. */
  private async write(key: string, apply: () => any, deleted?: number) {
    if (!this.results.has(key)) this.results.set(key, apply());
    const result: any = this.results.get(key);
    const reply = deferred();
    this.replies.push((isLost) => {
      if (isLost) return reply.reject(new TypeError('Failed to fetch'));
      if (deleted !== undefined) this.lagged?.add(deleted);
      reply.resolve(structuredClone(result));
    });
    return reply.promise;
  }

  private created(item: Note) {
    const id = this.history.keepsIds ? item.id : ++this.serial;
    return this.push(save(this.server, id, { ...item, id }), this.deliveries.get(item.id));
  }

  private existing(id: number) {
    if (this.server.items.some((it) => it.id === id)) return id;
    throw { status: 404 };
  }

  private drop(id: number, how) {
    this.server.items = this.server.items.filter((it) => it.id !== id);
    this.send((notes) => notes.remove([id]), how);
  }

  private push(saved: Note, how) {
    this.send((notes) => notes.put([saved]), how);
    return saved;
  }

  private send(push: (notes) => Promise<void>, how) {
    if (!this.lagged) this.index.items = this.server.items;
    if (how === 'missed' && this.history.missesPushes) return void (this.hasMissed = true);
    const quietly = (notes) => push(notes).catch(String) as Promise<void>;
    this.pushes.push(...(how === 'doubled' ? [quietly, quietly] : [quietly]));
    if (how !== 'late') queueMicrotask(() => this.deliver(this.serial));
  }

  private onNote(place: number, act: (note: Note) => unknown) {
    const found = [...this.server.items].sort((a, b) => a.rank - b.rank)[place];
    if (found) act(found);
  }

  private onRow(tab: number, place: number, act: (outbox, id: number) => Promise<unknown>) {
    const { list, outbox } = this.client(tab);
    const row: any = list.data().at(place);
    if (row?.item) act(outbox, row.id).catch(String);
  }

  /** A rank that no other note has, which sorts before the note at that place. */
  private rankAt(place: number) {
    const ranks = this.server.items.map(({ rank }) => rank).sort((a, b) => a - b);
    const after = ranks[place] ?? (ranks.at(-1) ?? 0) + 10;
    return after - (after - (ranks[place - 1] ?? after - 10)) / (2 + ++this.serial / 1e5);
  }

  private client(tab: number): Client {
    return this.clients[tab % this.clients.length];
  }

  private get held() {
    return [...this.index.requests, ...this.server.requests].filter((it) => it.state === 'held');
  }

  private checkRows({ list, entries, outbox }: Client) {
    const rows: any[] = list.data().slice(0, Infinity);
    const names = rows.map(({ id, item }) => item?.clientId ?? id);
    check(new Set(names).size === names.length, 'One row for each item', rows);
    for (const id of this.lagged ?? []) {
      check(
        !rows.some((row) => row.id === id),
        'An acknowledged delete outranks a page',
        id,
        outbox.writes(),
      );
    }
    if (!this.history.hasCompare) return;
    const headers: any[] = entries
      .data()
      .slice(0, Infinity)
      .filter((row) => row?.kind === 'header');
    const ranks = headers.map(({ section }) => parseFloat(section));
    check(
      ranks.every((rank, at) => rank >= (ranks[at - 1] ?? rank)),
      'Rows in order',
      headers.map((it) => it.section),
    );
  }

  private async pass(ms: number) {
    this.elapsed += ms;
    if (this.elapsed > this.lagEnd) this.lagged = undefined;
    if (!this.lagged) this.index.items = this.server.items;
    jasmine.clock().tick(ms);
    await this.pages.settle(this.disks);
    for (const client of this.clients) this.checkRows(client);
  }
}
