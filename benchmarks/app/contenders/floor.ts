import { ChangeDetectionStrategy, Component, input, inputBinding, signal } from '@angular/core';
import { Dexie } from 'dexie';
import { indexOf, PAGE_SIZE, type Post, SCREEN_ROWS } from '../../posts';
import type { Contender } from '../contender';
import { PostRow } from '../views/post-row';

interface Chunk {
  readonly key: number;
  readonly ids: number[];
  readonly versions: string[];
}

const CHUNK_SIZE = 1000;

@Component({
  selector: 'bench-floor-view',
  imports: [PostRow],
  template: `
    @for (post of posts(); track post.id) {
      <bench-row [post]="post" />
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class FloorView {
  readonly posts = input.required<Post[]>();
}

class FloorDatabase extends Dexie {
  declare readonly chunks: Dexie.Table<Chunk, number>;
  declare readonly posts: Dexie.Table<Post, number>;

  constructor() {
    super('floor');
    this.version(1).stores({ chunks: 'key', posts: 'id' });
  }

  readFirstRows(): Promise<(Post | undefined)[]> {
    return this.transaction('r', this.chunks, this.posts, () =>
      this.chunks
        .get(0)
        .then((chunk) => this.posts.bulkGet(chunk?.ids.slice(0, SCREEN_ROWS) ?? [])),
    );
  }

  /** One transaction, which reads nothing. Returns the new last chunk. */
  async append(last: Chunk, posts: Post[]): Promise<Chunk> {
    const changed = new Set<Chunk>();
    for (const { id, modified } of posts) {
      if (last.ids.length === CHUNK_SIZE) last = { key: last.key + 1, ids: [], versions: [] };
      last.ids.push(id);
      last.versions.push(modified);
      changed.add(last);
    }
    await this.transaction('rw', this.chunks, this.posts, () => {
      void this.chunks.bulkPut([...changed]);
      return this.posts.bulkPut(posts);
    });
    return last;
  }
}

/** Not a usable list: only the storage calls that any list must make. */
export const contender: Contender = {
  open(api) {
    const database = new FloorDatabase();
    const posts = signal<Post[]>([]);
    const length = signal(0);
    let last: Chunk | undefined;
    void database.readFirstRows().then((rows) => posts.set(rows.filter((row) => !!row)));
    return {
      view: { component: FloorView, bindings: [inputBinding('posts', posts)] },
      length,
      postAt: (index) => posts()[index],
      isBusy: () => posts().length === 0,
      loadMore: async () => {
        last ??= await database.chunks.toCollection().last();
        if (!last) throw new Error('The floor has no stored list to add to.');
        const offset = last.key * CHUNK_SIZE + last.ids.length;
        const page = await api.page(offset, PAGE_SIZE);
        last = await database.append(last, page);
        length.set(offset + page.length);
      },
      change: (post) => {
        posts.update((old) => old.with(indexOf(post.id), post));
        return database.posts.put(post);
      },
    };
  },

  async fill(api, _, count) {
    const database = new FloorDatabase();
    let last: Chunk = { key: 0, ids: [], versions: [] };
    for await (const batch of api.batches(count)) last = await database.append(last, batch);
  },
};
