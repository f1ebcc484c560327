import { TestBed } from '@angular/core/testing';
import { type Post, post } from '../posts';
import { USERS } from './account-history';
import { check } from './check';
import { CookieServer, NOBODY, ownerOf } from './cookie-server';
import type { WritingPage } from './writing-page';
import { pick, WritingSimulation } from './writing-simulation';

/** Something that a user has done, and that the store has promised to keep once it `isAccepted`. */
interface Deed {
  readonly user: string;
  readonly kind: 'create' | 'update' | 'delete' | 'draft';
  readonly id: number;
  readonly title?: string;
  isAccepted?: boolean;
  isCleared?: boolean;
}

/** Tabs share a cookie, while their users sign in and out and sessions end. */
export class AccountSimulation extends WritingSimulation {
  protected readonly server = new CookieServer();
  private readonly deeds: Deed[] = [];

  /** The user passes a sign-in page, on which the application has no account. */
  signIn(tab, user) {
    const page = this.running(tab);
    if (!page) return;
    if (page.account() === user) this.show(page, null);
    Object.assign(this.server, { user, sessionEnd: undefined });
    this.show(page, user);
  }

  async signOut(tab, way) {
    const page = this.running(tab);
    const user = page?.account();
    if (!page || !user) return;
    page.spare();
    this.disks.flow();
    const clear = async () => {
      await page.page.tab.store.clear();
      for (const deed of this.deeds) deed.isCleared ||= deed.user === user;
    };
    await this.pass(1);
    if (way === 'clear before') await clear();
    this.server.user = null;
    this.show(page, null);
    if (way === 'clear after') await clear();
  }

  endSession = (way) => (this.server.sessionEnd = way);
  askWhoIsSignedIn = (tab) => this.running(tab)?.account.set(this.server.user);
  doubtWhoIsSignedIn = (tab) => this.running(tab)?.account.set(undefined);

  create = (tab) => this.make(tab, 'create', (page, item) => page.outbox.create(item));
  putLocal = (tab) => this.make(tab, 'draft', (page, item) => page.posts.putLocal(item));

  update(tab, place) {
    const id = this.oldIdAt(tab, place);
    if (id) this.make(tab, 'update', (page, { title }) => page.outbox.update(id, { title }), id);
  }

  delete(tab, place) {
    const id = this.oldIdAt(tab, place);
    if (id) this.make(tab, 'delete', (page) => page.outbox.delete(id), id);
  }

  retry = (tab) => void this.running(tab)?.outbox.retry().catch(String);
  answer = (rank) => this.arrive(rank, false);
  loseReply = (rank) => this.arrive(rank, true);

  /** Each user returns in turn, and finds all that they have done. */
  async rest() {
    for (const tab of this.tabs) tab.spare();
    this.disks.flow();
    await this.pass(2000);
    for (const tab of this.tabs) tab.thaw();
    for (const user of USERS) {
      this.signIn(0, user);
      const page = this.tabs[0]!;
      for (let rounds = 0, calm = 0; calm < 2; rounds++) {
        check(rounds < 100, 'It comes to rest', page.outbox.writes());
        await this.pass(1);
        calm = this.server.underWay.length > 0 ? 0 : calm + 1;
        while (this.server.underWay.length > 0) {
          this.answer(0);
          await this.pass(1);
        }
        await this.pass(61_000);
      }
      for (const deed of this.deeds) if (deed.user === user) this.checkKept(deed, page);
    }
  }

  protected user = () => this.server.user;

  protected override checkAlways() {
    this.checkSenders();
    this.checkScreens();
  }

  private checkKept(deed: Deed, page: WritingPage) {
    const { user, kind, id, title } = deed;
    const { writes, items } = this.server.homeOf(user);
    const applied = writes.filter((it) => it.isApplied && it.data?.title === title).length;
    check(kind === 'delete' || applied <= 1, 'Applied once', deed);
    if (!deed.isAccepted || deed.isCleared) return;
    const isGone = !items.some((it) => it.id === id);
    const isKept = {
      draft: page.rows[0]!.some((row) => row.item?.title === title),
      create: applied === 1,
      update: applied === 1 || isGone,
      delete: isGone,
    };
    check(isKept[kind], 'Nothing is lost', deed, page.outbox.writes());
  }

  private checkScreens() {
    for (const page of this.tabs.filter((it) => it.isRunning)) {
      const rows = page.rows.flat().map((row) => row.item);
      const shown = [...rows, ...page.outbox.writes().map(({ data }) => data)].filter(Boolean);
      const account = page.account();
      const own = account === null ? NOBODY : account;
      const strays = shown.filter((it) => ownerOf(it) !== own);
      check(strays.length === 0, "No screen shows another's data", account, strays);
    }
  }

  private checkSenders() {
    for (const { write, user } of this.server.underWay) {
      const isOwn = write.data
        ? ownerOf(write.data) === user
        : this.deeds.some((it) => it.kind === 'delete' && it.user === user && it.id === write.id);
      check(isOwn, 'No write arrives under another account', user, write);
    }
  }

  private make(tab, kind: Deed['kind'], act: (page: WritingPage, item: Post) => any, id?: number) {
    const page = this.running(tab);
    const user = page?.account();
    if (!page || !user) return;
    const item = post(id ?? -++this.serial, { title: `${user} new ${++this.serial}` });
    const deed: Deed = { user, kind, id: item.id, title: kind === 'delete' ? '' : item.title };
    this.deeds.push(deed);
    act(page, item).then(() => (deed.isAccepted = true), String);
  }

  private oldIdAt(tab, place): number | undefined {
    const rows = this.running(tab)?.rows[0]!.filter(({ id }) => id > 0 && id <= 3) ?? [];
    return pick(rows, place)?.id;
  }

  private arrive(rank, isLost: boolean) {
    const { underWay } = this.server;
    const write = underWay.splice(rank % underWay.length, 1)[0]?.write;
    if (isLost || write?.state !== 'held') write?.loseReply();
    else write.release();
  }

  private show(page: WritingPage, account: string | null) {
    page.account.set(account);
    this.checkScreens();
    TestBed.tick();
  }
}
