import { DOCUMENT } from '@angular/core';
import { createDownloads } from 'ngx-list-store';
import { idsOn, noteServer, notesOf, save } from '../notes';
import { check } from './check';
import { Disks } from './disks';
import type { DownloadHistory } from './download-history';
import { FakeLocks } from './fake-locks';
import { Pages } from './pages';

const DEFAULTS = { staleTime: Infinity, networkPageSize: 10, initialLoadSize: 5, overlap: 3 };

/** Plays a download among kills, a full disk and a second tab. A new visit with no network tests each 'whole'. */
export class DownloadSimulation {
  private readonly disks = new Disks('memory');
  private readonly pages = new Pages({ account: 'ann', defaults: DEFAULTS });
  private readonly locks = new FakeLocks();
  private readonly server;
  private readonly clients: any[] = [];
  private pushes: ((notes) => Promise<void>)[] = [];
  private elapsed = 0;
  private serial = 1000;

  constructor(private readonly history: DownloadHistory) {
    this.server = noteServer(history.notes, history.paging);
    this.server.hold();
  }

  async run() {
    performance.now = () => this.elapsed;
    try {
      for (let at = 0; at < this.history.tabs; at++) this.clients.push(this.open());
      for (const [name, ...args] of [['add', 0], ...this.history.steps]) {
        await this[name](...args);
        await this.pass(1);
        await this.checkWhole();
      }
      await this.converge();
    } finally {
      this.pages.close();
      await this.disks.rest();
      this.disks.close();
      delete (performance as any).now;
    }
  }

  add = (tab) => void this.client(tab).downloads.add(true).catch(String);
  remove = (tab) => void this.client(tab).downloads.remove(true).catch(String);
  removeAllLists = (tab) => void this.client(tab).page.tab.store.removeAllLists().catch(String);
  answer = (rank) => this.held.at(-1 - (rank % this.held.length))?.release();
  failOne = () => this.held[0]?.fail();
  fill = (isFull) => (this.disks.isFull = isFull);
  abort = (count) => (this.disks.faults = { count, writesOnly: true });
  wait = () => this.pass(5000);
  edit = (place) => this.onNote(place, (id) => this.saved(id));

  insert(place, count) {
    for (let at = 0; at < count; at++) this.saved(++this.serial, { rank: place * 10 + 5 });
  }

  delete(place) {
    this.onNote(place, (id) => {
      this.server.items = this.server.items.filter((it) => it.id !== id);
      this.pushes.push((notes) => notes.remove([id]));
    });
  }

  push(tab) {
    for (const push of this.pushes.splice(0)) push(this.client(tab).notes).catch(String);
  }

  /** A view refreshes the list, somewhere. */
  look(tab, place) {
    const client = this.client(tab);
    client.list ??= client.page.tab.show(() => client.notes.list(true));
    const start = Math.min(place, client.list.data().length);
    client.list.setRange({ start, end: start + 5 });
    void client.list.fetchFirstPage();
  }

  restart(tab) {
    const { page } = this.client(tab);
    this.pages.kill(page);
    this.locks.dropAllOf(page);
    this.clients[tab % this.clients.length] = this.open();
  }

  /** In a tab that has nothing open. */
  async expire() {
    const page = this.pages.open();
    page.tab.store.removeExpiredLists(0).catch(String);
    await this.pass(1);
    this.pages.kill(page);
  }

  async answerAll() {
    await this.pass(1);
    for (let rounds = 0; this.held.length > 0; rounds++) {
      check(rounds < 500, 'A bounded number of requests', this.server.requests.length);
      this.answer(0);
      await this.pass(1);
    }
  }

  private async converge() {
    this.fill(false);
    this.abort(0);
    await this.answerAll();
    for (let turn = 0; turn < 3; turn++) await this.wait();
    this.add(0);
    await this.answerAll();
    await this.wait();
    await this.answerAll();
    const { state, error } = this.clients[0].downloads.all()[0] ?? {};
    check(state === 'whole', 'A download ends', state, error?.message);
    const { items } = await this.visitOffline();
    const versionOf = (id) => this.server.items.find((it) => it.id === id).version;
    const [had, wanted] = [
      items.map((it) => `${it?.id} ${it?.version}`),
      idsOn(this.server).map((id) => `${id} ${versionOf(id)}`),
    ];
    check(`${had}` === `${wanted}`, "A top-up gives the server's list", had, wanted);
  }

  private async checkWhole() {
    const statuses = () => this.clients.flatMap((it) => it.downloads.all());
    const before = statuses().filter(({ state }) => state === 'whole');
    if (before.length === 0) return;
    const { items, isComplete } = await this.visitOffline();
    // The visit frees the disk for a moment, so the others may have gone on.
    const said = statuses().filter((it) => before.includes(it));
    if (said.length === 0) return;
    const isWhole = isComplete && items.every((it) => it && it.body === it.version);
    const isCounted = said.every(({ stored }) => stored === items.length);
    const had = items.map((it) => it && [it.id, it.version, it.body].join());
    check(isWhole && isCounted, "'whole' is true", said, isComplete, had);
  }

  private async visitOffline() {
    const { isFull, faults } = this.disks;
    Object.assign(this.disks, { isFull: false, faults: { count: 0 } });
    const page = this.pages.open();
    const never = () => new Promise(() => undefined);
    const notes = this.notesIn(page, { fetchList: never, fetchItems: never });
    const list = page.tab.show(() => notes.list(true));
    list.setRange({ start: 0, end: 10_000 });
    await this.pass(0);
    const rows = list.data().slice(0, Infinity);
    const items = rows.map((row: any) => row?.item);
    const isComplete = !list.canLoadMore() && (rows.length > 0 || list.total() === 0);
    this.pages.kill(page);
    await this.pass(0);
    Object.assign(this.disks, { isFull, faults });
    return { items, isComplete };
  }

  private open() {
    const locks = this.history.hasLocks ? this.locks.of(() => page) : undefined;
    const { localStorage } = this.pages;
    const defaultView = Object.assign(new EventTarget(), {
      navigator: { locks },
      localStorage,
      document: new EventTarget(),
    });
    const page = this.pages.open([{ provide: DOCUMENT, useValue: { defaultView } }]);
    const notes = this.notesIn(page);
    return { page, notes, downloads: page.tab.show(() => createDownloads(notes)) };
  }

  /** A whole note has its version as its body. */
  private notesIn(page, overrides = {}) {
    const { server, history } = this;
    const fetchList = async (isOpen, request) => {
      if (history.pages === 'ids') return server.fetchList(isOpen, request);
      const reply = await server.fetchWholePage(isOpen, request);
      return { ...reply, items: reply.items.map((it) => this.listed(it)) };
    };
    return notesOf(page.tab, server, {
      paging: history.paging,
      summaries: history.pages === 'summaries',
      fetchList,
      fetchItems: async (...args) => (await server.fetchItems(...args)).map(withBody),
      ...overrides,
    });
  }

  private listed(note) {
    return this.history.pages === 'summaries' ? note : withBody(note);
  }

  private saved(id, fields = {}) {
    const note = this.listed(save(this.server, id, fields));
    this.pushes.push((notes) => notes.put([note]));
  }

  private onNote(place, act) {
    const ids = idsOn(this.server);
    if (ids.length > 0) act(ids[place % ids.length]);
  }

  private client(tab) {
    return this.clients[tab % this.clients.length];
  }

  private get held() {
    return this.server.requests.filter((it) => it.state === 'held');
  }

  private async pass(ms: number) {
    this.elapsed += ms;
    jasmine.clock().tick(ms);
    await this.pages.settle(this.disks);
  }
}

function withBody(note) {
  return { ...note, body: note.version };
}
