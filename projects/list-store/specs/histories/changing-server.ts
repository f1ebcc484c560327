import { edit, post, postServer, type Query, span } from '../posts';
import { QuirkyServer } from '../quirky-server';
import { habitsOf, quirksOf } from './any-quirks';
import type { History } from './history';

/** The server's side of a history, and the model that the client is checked against. */
export class ChangingServer {
  readonly fake;
  readonly api: QuirkyServer;
  /** Counts changes. */
  time = 0;
  /** When each post came to its place. */
  private readonly placedAt = new Map<number, number>();
  private readonly movedAt: number[] = [];
  private nextId = 1;

  constructor({ posts, paging, quirks, defaults }: History) {
    this.fake = postServer(0, paging);
    const habits = quirksOf(quirks, defaults.networkPageSize);
    this.api = new QuirkyServer(this.fake, paging, habits);
    this.fake.hold();
    this.insert(0, posts);
  }

  get hasMoved() {
    return this.movedAt.length > 0;
  }

  get mixesTies() {
    return this.habits.includes('ties');
  }

  get habits() {
    return habitsOf(this.api.quirks, this.api.paging);
  }

  get held() {
    return this.fake.requests.filter(({ state }) => state === 'held');
  }

  postsIn(query: Query) {
    return this.api.postsIn(query);
  }

  /**
   * The ids that have been in their place ever since `time`, and so must show. Nothing is promised
   * after several moves: two neighbours that move together look like the place they came from.
   */
  steadyIn(query: Query, time: number): number[] | undefined {
    if (this.movedAt.filter((at) => at > time).length > 1) return undefined;
    if (this.hasCancelledOut(query) || this.mixesTies) return undefined;
    const ids = this.postsIn(query).map(({ id }) => id);
    return ids.filter((id) => this.placedAt.get(id)! <= time);
  }

  insert(index: number, count: number) {
    const ids = span(this.nextId, (this.nextId += count) - 1);
    this.fake.items.splice(
      index,
      0,
      ...ids.map((id) => post(id, id % 4 ? {} : { status: 'draft' })),
    );
    this.notePlaced(ids);
  }

  delete(index: number, count: number) {
    this.fake.items.splice(index, count);
  }

  /** As in a list sorted by the time of the last edit. */
  move(from: number, to: number) {
    const moved = this.edit(from);
    if (!moved) return;
    this.delete(from, 1);
    this.fake.items.splice(to, 0, moved);
    this.notePlaced([moved.id]);
    this.movedAt.push(this.time);
  }

  edit(index: number) {
    const old = this.fake.items[index];
    return old && edit(this.fake, old.id, { title: `${old.title}+` });
  }

  /**
   * Nor is anything promised if a page that cannot overlap the next ends in the same id before and
   * after that one is read, and in another meanwhile. A habit may also be proved by the later page,
   * which `eitherPage` counts too.
   */
  hasCancelledOut({ status }: Query, eitherPage = false) {
    if (this.api.paging !== 'page' && !this.api.quirks.hides) return false;
    const reads = this.api.reads.filter(({ query }) => query.status === status);
    return reads.some((again, at) => {
      const last = Math.min(again.end, again.all.length) - 1;
      const endsAlike = ({ all }) => all[last]?.id === again.all[last]?.id;
      // An attempt that has failed may lie between.
      const other = reads.slice(0, at).findLast(({ end }) => end !== again.end);
      const counts = other && (eitherPage || (other === reads[at - 1] && other.end > again.end));
      return counts && !endsAlike(other) && reads.slice(0, at).some(endsAlike);
    });
  }

  private notePlaced(ids: number[]) {
    this.time++;
    for (const id of ids) this.placedAt.set(id, this.time);
  }
}
