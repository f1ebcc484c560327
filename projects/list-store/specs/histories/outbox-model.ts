import type { FakeWrite } from 'ngx-list-store/testing';
import { belongsTo, type Post } from '../posts';
import { check } from './check';

interface Call {
  readonly kind: string;
  /** The row's key, which outlasts a create. */
  readonly row: number;
  /** No two calls have the same one. A delete has none. */
  readonly title: string | undefined;
  readonly madeAt: number;
  key?: string;
  acceptedAt?: number;
  isRejected?: boolean;
  /** The server has failed it, so that a later write may take its place. */
  hasFailed?: boolean;
  /** How often the user has discarded or cleared it, or may have. */
  excuses: number;
}

/** What the user has asked of the outboxes in all tabs, and what the server has been sent. */
export class OutboxModel {
  /** The rows whose writes may have been passed by others, after a refusal or during a delay. */
  readonly heldRows = new Set<number>();
  /** The rows that may be wrong until a refresh, since the store was not told every step. */
  readonly untoldRows = new Set<number>();
  private readonly calls: Call[] = [];
  private readonly applied: FakeWrite<Post>[] = [];
  private readonly refusedCreates = new Set<number>();
  private readonly missed = new Set<string | undefined>();
  private readonly dataByKey = new Map<string | undefined, string>();
  private readonly titles = new Set<string | undefined>();
  private readonly voidKeys = new Set<string | undefined>();
  private readonly rowsById = new Map<unknown, number>();
  /** The discards of creates that are under way. Each takes the writes that are stored before it. */
  private readonly discards = new Set<{ row: number; calls: Call[] }>();
  private now = 0;

  rowOf(id): number {
    return this.rowsById.get(id) ?? id;
  }

  call(kind: string, row: number, title: string | undefined, stored: Promise<string>) {
    const call: Call = { kind, row, title, madeAt: ++this.now, excuses: 0 };
    this.calls.push(call);
    for (const discard of this.discards) {
      if (discard.row !== row) continue;
      discard.calls.push(call);
      call.excuses++;
    }
    stored.then(
      (key) => Object.assign(call, { key, acceptedAt: ++this.now }),
      () => {
        // One that the disk did not take was sent at once, and its reply may have been lost.
        if (!this.titles.has(title)) call.isRejected = true;
        else this.untoldRows.add(row);
      },
    );
  }

  discard({ key, kind, id }, done: Promise<void>) {
    const row = this.rowOf(id);
    this.untoldRows.add(row);
    // The model has no key yet for a write that is being stored.
    const isMeant = (it: Call) =>
      it.key === key || (it.row === row && (kind === 'create' || !it.key));
    const calls = this.calls.filter(isMeant);
    for (const call of calls) call.excuses++;
    const discard = { row, calls };
    if (kind === 'create') this.discards.add(discard);
    done
      .then(
        () => this.voidKeys.add(key),
        () => calls.forEach((call) => call.excuses--),
      )
      .finally(() => this.discards.delete(discard));
  }

  signOut() {
    for (const call of this.calls) {
      call.excuses++;
      this.voidKeys.add(call.key);
      this.untoldRows.add(call.row);
    }
  }

  sent({ key, kind, id, data }: FakeWrite<Post>) {
    const text = JSON.stringify([kind, id, data]);
    check(
      (this.dataByKey.get(key) ?? text) === text,
      'The same data',
      text,
      this.dataByKey.get(key),
    );
    check(!this.voidKeys.has(key), 'Nothing is sent once it is discarded or cleared', text);
    check(kind === 'create' || Number(id) > 0, "Writes go to the server's id", text);
    this.dataByKey.set(key, text);
    this.titles.add(data?.title);
  }

  refused(write: FakeWrite<Post>) {
    const { kind, id } = write;
    this.noteFailure(write);
    this.heldRows.add(this.rowOf(id));
    this.untoldRows.add(this.rowOf(id));
    if (kind === 'create') this.refusedCreates.add(this.rowOf(id));
  }

  /** The request has reached the server, which now has `posts`. */
  arrived(write: FakeWrite<Post>, posts: Post[]) {
    if (this.applied.includes(write)) return;
    if (write.isApplied) this.applied.push(write);
    else if (!posts.some(({ id }) => id === write.id)) {
      this.missed.add(write.key);
      this.noteFailure(write);
      this.heldRows.add(this.rowOf(write.id));
    }
    if (write.isApplied && write.kind === 'create')
      this.rowsById.set(posts[0]!.id, Number(write.id));
  }

  /** `listed` has the writes that the outbox still has, at rest. */
  checkDelivery(listed: any[]) {
    const placesOf = ({ key, title }: Call) =>
      this.applied.flatMap((it, at) =>
        (title ? it.data?.title === title : it.key === key) ? at : [],
      );
    for (const call of this.calls) {
      const [place, again] = placesOf(call);
      check(again === undefined, 'Applied once', call);
      check(
        !call.isRejected || call.excuses > 0 || place === undefined,
        'A rejected write is not sent',
        call,
      );
      if (place === undefined) {
        check(!call.key || this.mayBeUnapplied(call, listed), 'No write lost', call, listed);
        continue;
      }
      for (const earlier of this.calls.filter((it) => Number(it.acceptedAt) < call.madeAt)) {
        const isBound = earlier.row === call.row || !this.heldRows.has(earlier.row);
        const isLate = (placesOf(earlier)[0] ?? -1) > place;
        check(!isLate || !isBound || earlier.excuses > 0, 'In order', earlier, call);
      }
    }
    const refused = listed.filter(({ state }) => state === 'refused').map(({ id }) => id);
    check(
      listed.every(({ id }) => refused.includes(id)),
      'Only a refusal holds a write back',
      listed,
    );
  }

  /** Compares a list with the server's posts under the `listed` writes. `isFresh` after a refresh. */
  checkScreen(rows: any[], query, posts: Post[], listed: any[], isFresh: boolean) {
    const expected = new Map<number, any>(posts.map((it) => [it.id, it]));
    const unsure = new Set(isFresh ? [] : this.untoldRows);
    for (const { kind, id, data, state } of listed) {
      if (kind === 'delete' && state !== 'refused') expected.set(id, null);
      else if (kind === 'create') expected.set(id, data);
      else if (!expected.has(id)) unsure.add(this.rowOf(id));
      else if (expected.get(id)) expected.set(id, { ...expected.get(id), ...data });
      // The server may have a refused create, from an attempt whose reply was lost.
      if (kind === 'create' && [...this.rowsById.values()].includes(id)) unsure.add(id);
    }
    const [shown, wanted] = [
      rows.map(({ id, item }) => ({ ...item, id })),
      [...expected.values()].filter((it) => it && belongsTo(it, query)),
    ].map((all) =>
      all
        .filter(({ id }) => !unsure.has(this.rowOf(id)))
        .map(({ id, title, status, month }) => `${id} ${title} ${status} ${month}`)
        .sort(),
    );
    check(`${shown}` === `${wanted}`, 'Screen and server agree', shown, wanted, isFresh);
  }

  /** A retry may have a new key, so a delete is known by its row. */
  private noteFailure({ kind, id, data }: FakeWrite<Post>) {
    const isIt = (it: Call) =>
      data ? it.title === data.title : it.kind === kind && it.row === this.rowOf(id);
    for (const call of this.calls.filter(isIt)) call.hasFailed = true;
  }

  private mayBeUnapplied(call: Call, listed: any[]) {
    if (call.excuses > 0 || listed.some(({ key }) => key === call.key)) return true;
    if (call.kind === 'delete' && this.missed.has(call.key)) return true;
    const isSameRow = (it: { row: number }) => it !== call && it.row === call.row;
    const isGone = this.applied.some((it) => !it.data && this.rowOf(it.id) === call.row);
    if (call.hasFailed && (this.calls.some(isSameRow) || isGone)) return true;
    // An item that the server never got, or refused, takes its writes with it when it is deleted.
    const isCreated = call.row > 0 || [...this.rowsById.values()].includes(call.row);
    const isDeleted = this.calls.some((it) => it.row === call.row && it.kind === 'delete');
    return isDeleted && (!isCreated || this.refusedCreates.has(call.row));
  }
}
