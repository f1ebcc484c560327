import {
  type ApplicationRef,
  createEnvironmentInjector,
  DestroyRef,
  type EnvironmentInjector,
  Injector,
  runInInjectionContext,
} from '@angular/core';
import { ListStoreService, provideListStore } from 'ngx-list-store';
import { createOutbox } from 'ngx-list-store/outbox';
import { until } from './waiting';

/** What a store holds before anything is timed. */
export interface Load {
  readonly closedLists?: number;
  readonly ids?: number;
  readonly hidden?: number;
  /** Writes in the outbox: creates, edits that move their row and that do not, and deletes. */
  readonly waiting?: number;
}

export type Action = 'put' | 'remove' | 'page' | 'update' | 'write';

interface Note {
  readonly id: number;
  readonly isOpen: boolean;
  readonly turn?: number;
}

const PAGE = 5000;
const CLOSED_IDS = 1100;
/** An action takes a few ms, so a sample is the mean of several. */
const REPEATS = 12;

/** A store with a server in the page, so that only the store's own work is timed. */
export class LoadedStore {
  private readonly injector;
  private readonly notes;
  private readonly list;
  private readonly outbox;
  private turn = 0;

  constructor(
    app: ApplicationRef,
    private readonly load: Load,
  ) {
    const defaults = { staleTime: Infinity, networkPageSize: PAGE };
    const providers = provideListStore({
      account: 'reader',
      databaseName: crypto.randomUUID(),
      defaults,
    });
    this.injector = createEnvironmentInjector([providers], app.injector);
    this.notes = this.injector.get(ListStoreService).collection({
      typeIdentifier: 'notes',
      idOf: (note: Note) => note.id,
      belongsTo: (note) => note.isOpen,
      fetchList: (search: number, { offset, limit }) => {
        const total = search === 0 && load.ids ? 2 * load.ids + 100 * PAGE : CLOSED_IDS;
        const length = Math.max(0, Math.min(limit, total - offset));
        return Promise.resolve({ entries: Array.from({ length }, (_, at) => offset + at), total });
      },
      fetchItems: (ids) => Promise.resolve(ids.map((id) => ({ id, isOpen: true }))),
    });
    // A 401 holds the queue, as being offline would.
    const refuse = () => Promise.reject(Object.assign(new Error('Signed out.'), { status: 401 }));
    const api = { create: refuse, update: refuse, delete: refuse };
    this.outbox = createOutbox(this.notes, api, this.injector.get(DestroyRef));
    this.list = this.open(0, this.injector);
  }

  async fill(): Promise<void> {
    const { closedLists = 0, ids = 1, hidden = 0, waiting = 0 } = this.load;
    for (let search = 1; search <= closedLists; search++) {
      const scope = createEnvironmentInjector([], this.injector);
      await this.open(search, scope).fetchFirstPage();
      scope.destroy();
    }
    while (this.list.data().length < ids) await this.addPage();
    // One in each chunk, which is the worst case.
    this.notes.hide(
      Array.from({ length: hidden }, (_, at) => Math.floor(((at + 0.5) * ids) / hidden)),
    );
    while (this.outbox.writes().length < waiting) await this.write(++this.turn);
    await until(() => this.list.data().at(1)?.kind === 'item');
    await this.injector.get(ListStoreService).removeExpiredLists();
  }

  /** Until it is stored and the list has laid its rows out. */
  async time(action: Action): Promise<number> {
    const repeats = action === 'page' ? 1 : REPEATS;
    const keys: string[] = [];
    const start = performance.now();
    for (let at = 0; at < repeats; at++) {
      if (action === 'write') keys.push(await this.write(++this.turn));
      else await this.act(action, ++this.turn);
      this.list.data();
    }
    const time = (performance.now() - start) / repeats;
    for (const key of keys) await this.outbox.discard(key);
    this.list.data();
    return time;
  }

  private async act(action: Action, turn: number): Promise<void> {
    const { notes, list } = this;
    if (action === 'page') return this.addPage();
    if (action === 'remove') return notes.remove([CLOSED_IDS - turn]);
    if (action === 'put') return notes.put([{ id: -turn, isOpen: true }]);
    const save = () => Promise.resolve(void list.data());
    await notes.update(1, (note) => ({ ...note, turn }), save);
  }

  /** The list and the writes are read before it is stored too, as a screen would. */
  private async write(turn: number): Promise<string> {
    const { outbox, list } = this;
    const id = 100 + (turn % (this.load.ids ?? 1));
    const stored = [
      () => outbox.create({ id: -turn, isOpen: true }),
      () => outbox.update(id, { turn }),
      () => outbox.update(id, { isOpen: false }),
      () => outbox.delete(id),
    ][turn % 4]?.();
    list.data();
    outbox.writes();
    const key = await stored;
    outbox.writes();
    return key ?? '';
  }

  private async addPage(): Promise<void> {
    const { length } = this.list.data();
    await this.list.loadMore();
    if (this.list.data().length <= length) throw new Error('The list did not grow.');
  }

  private open(search: number, injector: EnvironmentInjector) {
    const list = runInInjectionContext(injector.get(Injector), () =>
      this.notes.list(search, { manualPaging: true, sectionOf: ({ id }) => `${id >> 10}` }),
    );
    list.setRange({ start: 0, end: 30 });
    return list;
  }
}
