import type { FakeWrite } from 'ngx-list-store/testing';
import { edit, type Post, post, postServer } from '../posts';
import { check } from './check';
import { OutboxModel } from './outbox-model';
import { SHOWN_QUERIES, type WritingPage } from './writing-page';
import { pick, WritingSimulation } from './writing-simulation';

/** One user's tabs write through an outbox, while the server, the network and the disk fail. */
export class OutboxSimulation extends WritingSimulation {
  protected readonly server = postServer(3);
  private readonly model = new OutboxModel();
  /** The requests that have yet to reach the server. One that is aborted may still do so. */
  private underWay: { write: FakeWrite<Post>; sender: WritingPage }[] = [];
  private readonly unclaimed = new Set<FakeWrite<Post>>();

  override run() {
    this.server.hold('write');
    return super.run();
  }

  create(tab) {
    const item = post(-++this.serial, { title: `Title ${this.serial}` });
    const stored = this.running(tab)?.outbox.create(item);
    if (stored) this.model.call('create', item.id, item.title, stored);
  }

  update(tab, place, isMoved) {
    this.onRow(tab, place, (outbox, { id, item }) => {
      const title = `Title ${++this.serial}`;
      const status = item?.status === 'draft' ? 'publish' : 'draft';
      const stored = outbox.update(id, isMoved ? { title, status } : { title });
      this.model.call('update', this.model.rowOf(id), title, stored);
    });
  }

  delete(tab, place, delay) {
    this.onRow(tab, place, (outbox, { id }) => {
      if (delay > 0) this.model.heldRows.add(this.model.rowOf(id));
      this.model.call('delete', this.model.rowOf(id), undefined, outbox.delete(id, { delay }));
    });
  }

  discard(tab, rank) {
    const outbox = this.running(tab)?.outbox;
    const write = pick(outbox?.writes() ?? [], rank);
    if (write) this.model.discard(write, outbox.discard(write.key));
  }

  retry(tab, rank, overwrite) {
    const outbox = this.running(tab)?.outbox;
    const key = rank === null ? undefined : pick(outbox?.writes() ?? [], rank)?.key;
    outbox?.retry(key, { overwrite }).catch(String);
  }

  answer = (rank) =>
    this.arrive(rank, (it) => (it.state === 'held' ? it.release() : it.loseReply()));
  loseReply = (rank) => this.arrive(rank, (it) => it.loseReply());

  fail(rank, status) {
    const { write } = this.take(rank) ?? {};
    if (write && [403, 409, 422, 500].includes(status)) this.model.refused(write);
    write?.fail({ status });
  }

  editOnServer(place) {
    const { id } = pick(this.server.items, place) ?? {};
    if (id === undefined) return;
    edit(this.server, id, { month: `month ${++this.serial}` });
    this.model.untoldRows.add(this.model.rowOf(id));
  }

  setOnline(isOnline) {
    this.network.isOnline = isOnline;
    for (const { page, window } of isOnline ? this.tabs : []) {
      page.inbox.push(() => window.dispatchEvent(new Event('online')));
    }
  }

  abort = (count, writesOnly) => (this.disks.faults = { count, writesOnly });
  dropCache = (tab) => void this.running(tab)?.page.tab.store.removeAllLists().catch(String);

  async signOut(tab) {
    await this.endDiskFaults();
    const user = this.running(tab);
    if (!user) return;
    user.spare();
    await user.page.tab.store.clear();
    this.model.signOut();
    await this.pass(1);
    for (const { outbox } of this.tabs.filter((it) => it.isRunning)) {
      check(outbox.writes().length === 0, 'Signed out', outbox.writes());
    }
  }

  /** Every fault ends, and the server answers all. Refused writes stay refused. */
  async rest() {
    for (const tab of this.tabs) tab.spare();
    await this.endDiskFaults();
    await this.pass(2000);
    for (const tab of this.tabs) tab.thaw();
    this.setOnline(true);
    // A new visit gives each 403 its second try.
    this.tabs.push(this.open());
    for (let rounds = 0, calm = 0; calm < 3; rounds++) {
      check(rounds < 200, 'It comes to rest', this.tabs[0]!.outbox.writes());
      const [{ outbox }, requests] = [this.tabs[0]!, this.server.writes.length];
      const held = outbox.writes().find((it) => it.error?.status === 401 && it.state === 'waiting');
      if (held) outbox.retry(held.key).catch(String);
      await this.pass(1);
      while (this.underWay.length > 0) {
        this.answer(0);
        await this.pass(1);
      }
      await this.pass(31_000);
      const isStable = this.tabs.every(({ holds }) => holds.size === 0);
      calm = isStable && this.server.writes.length === requests ? calm + 1 : 0;
    }
    this.tabs.pop()!.kill(true);
    const listed = this.tabs[0]!.outbox.writes();
    this.model.checkDelivery(listed);
    await this.checkScreens(listed);
  }

  protected user = () => 'ann';

  private async checkScreens(listed) {
    const visitor = this.open();
    const tabs = [...this.tabs, visitor];
    for (const isFresh of [false, true]) {
      for (const list of tabs.flatMap((it) => it.lists)) {
        if (isFresh || list.state() === 'idle') void list.fetchFirstPage();
      }
      for (const ms of [1, 300, 300]) await this.pass(ms);
      for (const { outbox, rows } of tabs) {
        const [own, first] = [outbox.writes(), listed].map((all) =>
          all.map((it) => it.key + it.state),
        );
        check(`${own}` === `${first}`, 'Tabs list the same writes', outbox.writes(), listed);
        SHOWN_QUERIES.forEach((query, at) =>
          this.model.checkScreen(rows[at]!, query, this.server.items, listed, isFresh),
        );
      }
    }
    visitor.kill(true);
  }

  /** It is called inside the outbox, which would take a throw for the application's. */
  protected override onSend(sender: WritingPage) {
    const write = this.server.writes.at(-1)!;
    const rivals = this.underWay.filter(
      (it) => it.write.state === 'held' && it.sender.isRunning && !it.sender.isDead,
    );
    this.underWay.push({ write, sender });
    // It has no claim on disk, so with no Web Locks nothing can tell other tabs of it.
    if (!this.history.hasLocks && !sender.outbox.writes().some((it) => it.state === 'sending')) {
      this.unclaimed.add(write);
    }
    try {
      this.model.sent(write);
      check(
        rivals.every((it) => this.mayBeUnaware(it, { write, sender })),
        'One at a time',
        write,
        rivals[0]?.write,
      );
    } catch (error) {
      this.fault ??= error;
    }
  }

  /** A tab cannot end its request before it hears that another has taken over, or had the reply. */
  private mayBeUnaware(
    rival: { write: FakeWrite<Post>; sender: WritingPage },
    { write, sender }: typeof rival,
  ) {
    const isRepeat = this.server.writes.some(
      (it) => it.key === rival.write.key && it.state === 'answered',
    );
    const isUnclaimed = this.unclaimed.has(write) || this.unclaimed.has(rival.write);
    return rival.sender !== sender && (rival.sender.hasBeenFrozen || isRepeat || isUnclaimed);
  }

  private arrive(rank, act: (write: FakeWrite<Post>) => void) {
    const { write } = this.take(rank) ?? {};
    if (!write) return;
    act(write);
    this.model.arrived(write, this.server.items);
  }

  private take(rank) {
    const request = pick(this.underWay, rank);
    this.underWay = this.underWay.filter((it) => it !== request);
    return request;
  }

  private onRow(tab, place, act: (outbox, row) => void) {
    const user = this.running(tab);
    const row = pick(user?.rows[0] ?? [], place);
    if (!row) return;
    // Until its create is acknowledged, the store cannot know a listed item for the same one.
    const isTwin = user!.outbox
      .writes()
      .some(({ id }) => id !== row.id && id === this.model.rowOf(row.id));
    if (!isTwin) act(user!.outbox, row);
  }

  private async endDiskFaults() {
    this.disks.faults.count = 0;
    this.disks.flow();
    await this.pass(1);
  }
}
