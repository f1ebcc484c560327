import type { PageRequest, Paging } from 'ngx-list-store';
import { post, span } from './posts';

/** A list of any length that costs the test nothing: its ids count up, apart from those changed. */
export class CountingServer {
  readonly requests: { offset: number; limit: number }[] = [];
  /** What it reports, if not the true count. */
  total: number | 'none' | undefined;
  failure: unknown;
  /** Ranges of ids, in order. */
  private ranges: [first: number, count: number][];
  private nextId = 10_000_001;

  constructor(
    count: number,
    readonly paging: Paging = 'offset',
    private readonly fixedSize?: number,
  ) {
    this.ranges = [[1, count]];
  }

  get length() {
    return this.ranges.reduce((sum, [, count]) => sum + count, 0);
  }

  ids(start = 0, end = Infinity) {
    return this.slice(start, end).flatMap(([first, count]) => span(first, first + count - 1));
  }

  /** Deletes so many ids at an index, and inserts so many new ones. */
  splice(index: number, deleted: number, inserted = 0) {
    const added: [number, number] = [(this.nextId += inserted) - inserted, inserted];
    this.ranges = [...this.slice(0, index), added, ...this.slice(index + deleted, Infinity)];
  }

  readonly fetchList = async (_: unknown, request: PageRequest) => {
    const limit = this.fixedSize ?? request.limit;
    const offset = this.paging === 'page' ? (request.page - 1) * limit : request.offset;
    this.requests.push({ offset, limit });
    if (this.failure) throw this.failure;
    const entries = this.ids(offset, offset + limit).map((id) => ({ id, meta: post(id).month }));
    return { entries, total: this.total === 'none' ? undefined : (this.total ?? this.length) };
  };

  readonly fetchItems = async (ids: readonly number[]) => {
    if (this.failure) throw this.failure;
    return ids.map((id) => post(id));
  };

  private slice(start: number, end: number) {
    let at = 0;
    return this.ranges.flatMap(([first, count]): [number, number][] => {
      const [from, to] = [Math.max(0, start - at), Math.min(count, end - at)];
      at += count;
      return from < to ? [[first + from, to - from]] : [];
    });
  }
}
