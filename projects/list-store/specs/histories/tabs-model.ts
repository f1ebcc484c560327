import { belongsTo, type Post, type Query } from '../posts';
import { check } from './check';
import { Register } from './register';

/** A removed post is later than each of its versions. */
export const REMOVED = { version: Infinity } as Post;
const UNCHANGED = { version: 0 } as Post;

export interface Draft {
  readonly id: number;
  /** Undefined while there is no such local item. `putLocal` writes both, and `update` the month. */
  readonly title: Register<string | undefined>;
  readonly month: Register<string | undefined>;
  isEnded?: boolean;
  isUpdating?: boolean;
}

/** What the application has done in any tab, and so what every tab has to show. */
export class TabsModel {
  private readonly posts = new Map<number, Register<Post>>();
  private readonly drafts: Draft[] = [];
  private readonly slots: Draft[] = [];
  /** The ids whose lists may be wrong until a refresh, since the store was not told every step. */
  readonly untold = new Set<number>();

  post(id: number) {
    if (!this.posts.has(id)) this.posts.set(id, new Register(UNCHANGED));
    return this.posts.get(id)!;
  }

  /** An id is not used again once its draft has been removed or promoted. */
  draft(slot: number) {
    if (this.slots[slot]?.isEnded !== false) {
      const id = -1 - this.drafts.length;
      const [title, month] = [new Register<any>(undefined), new Register<any>(undefined)];
      this.drafts.push((this.slots[slot] = { id, title, month, isEnded: false }));
    }
    return this.slots[slot]!;
  }

  /** A list that has fallen behind the log keeps its ids until its refresh, but for removed ones. */
  forgetMembership() {
    for (const id of this.posts.keys()) this.untold.add(id);
  }

  signOut() {
    for (const [index, { id }] of this.drafts.entries()) {
      this.drafts[index]!.isEnded = true;
      this.drafts[index] = { id, title: new Register(undefined), month: new Register(undefined) };
    }
  }

  /** `rows` are all of one list, in a tab that has heard of everything. */
  checkRows(rows: any[], query: Query, serverPosts: Post[]) {
    const ids = rows.map(({ id }) => id);
    check(new Set(ids).size === ids.length, 'Unique ids', ids);
    for (const { id, item } of rows.filter((row) => row.id > 0)) {
      const { allowed } = this.post(id);
      const least = Math.min(...allowed.map(({ version }) => version));
      check(
        least < Infinity && (item?.version ?? least) >= least,
        'Nothing undone',
        id,
        item,
        least,
      );
      if (allowed.length > 1) this.untold.add(id);
      const isTold = !this.untold.has(id) && serverPosts.includes(allowed[0]!);
      check(!isTold || belongsTo(allowed[0]!, query), 'Nothing undone', id, 'is in', query);
    }
    if (query.status === 'draft') return;
    for (const { id, title, month, isUpdating } of this.drafts) {
      const item = rows.find((row) => row.id === id)?.item;
      check(title.allowed.includes(item?.title), 'No local item lost', id, item, title.allowed);
      const hasUpdate = !item || isUpdating || month.allowed.includes(item.month);
      check(hasUpdate, 'No local item lost', item, month.allowed);
    }
  }
}
