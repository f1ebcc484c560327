import { type ApplicationRef, createEnvironmentInjector, DestroyRef } from '@angular/core';
import { createDownloads, ListStoreService, provideListStore } from 'ngx-list-store';
import type { Post } from '../posts';
import { Api } from './api';
import { until } from './waiting';

/** So many of the site's posts, from this offset on. */
interface Stretch {
  readonly start: number;
  readonly size: number;
  readonly search?: string;
}

const SCREEN = 20;

/** A store that downloads the site's posts. */
export class DownloadingStore {
  private readonly api = new Api((write) => write);
  private readonly injector;
  private readonly posts;
  private readonly downloads;
  private isOffline = false;
  private done: Promise<void> | undefined;
  private goOn: (() => void) | undefined;

  constructor(app: ApplicationRef) {
    const providers = provideListStore({ account: 'reader', databaseName: crypto.randomUUID() });
    this.injector = createEnvironmentInjector([providers], app.injector);
    this.posts = this.injector.get(ListStoreService).collection({
      typeIdentifier: 'posts',
      idOf: (post: Post) => post.id,
      versionOf: (post) => post.modified,
      belongsTo: (post, { search = '' }: Stretch) => post.body.includes(search),
      compare: (a, b) => b.id - a.id,
      config: { retries: 0 },
      fetchList: async ({ start, size }: Stretch, { offset, limit, signal }) => {
        if (this.isOffline) throw new TypeError('Failed to fetch');
        const length = Math.max(0, Math.min(limit, size - offset));
        return { entries: await this.api.entries(start + offset, length, signal), total: size };
      },
      fetchItems: (ids, { signal }) => this.api.byIds(ids, signal),
    });
    const destroyRef = this.injector.get(DestroyRef);
    this.downloads = createDownloads(this.posts, { covers: () => true, destroyRef });
  }

  /** Resolves with the time until so many are stored. It then stands still until `finish`. */
  async start(size: number, pauseAt: number): Promise<number> {
    const start = performance.now();
    this.done = this.downloads.add({ start: 0, size });
    await until(() => Number(this.downloads.all()[0]?.stored) >= pauseAt);
    const pause = new Promise<void>((resolve) => (this.goOn = resolve));
    this.api.beforeReply = () => pause;
    return performance.now() - start;
  }

  async finish(): Promise<number> {
    const start = performance.now();
    this.goOn?.();
    await this.done;
    return performance.now() - start;
  }

  /** The time to its first screen. */
  searchOffline(search: string): Promise<number> {
    this.isOffline = true;
    return this.show({ start: 0, size: 0, search });
  }

  /** The time to the first screen of a list that has never been seen. */
  async load(start: number, isDownloading: boolean): Promise<number> {
    const all = { start: 0, size: 100_000 };
    const stored = () => Number(this.downloads.all()[0]?.stored);
    if (isDownloading) this.downloads.add(all).catch(() => undefined);
    if (isDownloading) await until(() => stored() > 200);
    return this.show({ start, size: 1000 });
  }

  private async show(stretch: Stretch): Promise<number> {
    const scope = createEnvironmentInjector([], this.injector);
    const start = performance.now();
    const list = this.posts.list(stretch, { destroyRef: scope.get(DestroyRef) });
    list.setRange({ start: 0, end: SCREEN });
    await until(() => list.data().at(SCREEN - 1)?.kind === 'item');
    const time = performance.now() - start;
    scope.destroy();
    return time;
  }
}
