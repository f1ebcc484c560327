import type { Post } from '../posts';

export interface PostEntry {
  readonly id: number;
  readonly version: string;
}

/** Every contender's way to the server. */
export class Api {
  /** Lets a measure hold a parsed reply back, to leave the network out of a time. */
  beforeReply: (() => Promise<void>) | undefined;
  /** When each request for ids began. */
  readonly idRequests: number[] = [];

  /** `storing` is told of a write that does not go to IndexedDB, where it would be seen. */
  constructor(readonly storing: (write: Promise<void>) => Promise<void>) {}

  entries(offset: number, limit: number, signal?: AbortSignal): Promise<PostEntry[]> {
    this.idRequests.push(performance.now());
    return this.get(`ids?offset=${offset}&limit=${limit}`, signal);
  }

  page(offset: number, limit: number, signal?: AbortSignal): Promise<Post[]> {
    return this.get(`posts?offset=${offset}&limit=${limit}`, signal);
  }

  byIds(ids: readonly number[], signal?: AbortSignal): Promise<Post[]> {
    return this.get(`posts?include=${ids.join()}`, signal);
  }

  /** The first `count` posts, in batches of whole pages. */
  async *batches(count: number): AsyncGenerator<Post[]> {
    const size = 3000;
    for (let at = 0; at < count; at += size) yield this.page(at, Math.min(size, count - at));
  }

  private async get<T>(path: string, signal?: AbortSignal): Promise<T> {
    const reply = (await (await fetch(`/api/${path}`, { signal })).json()) as T;
    await this.beforeReply?.();
    return reply;
  }
}
