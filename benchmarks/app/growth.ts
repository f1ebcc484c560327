import {
  type ApplicationRef,
  createEnvironmentInjector,
  DestroyRef,
  effect,
  type EnvironmentInjector,
  Injector,
  runInInjectionContext,
} from '@angular/core';
import { ListStoreService, provideListStore } from 'ngx-list-store';
import { createOutbox } from 'ngx-list-store/outbox';
import { storedBytes } from './stored-bytes';
import { until } from './waiting';

/** What a store holds before anything is timed. */
export interface Load {
  readonly closedLists?: number;
  /** Lists of 20 rows with no id in common, which are read as a template would. */
  readonly openLists?: number;
  readonly drafts?: number;
  /** Gives the collection `compare`. */
  readonly isSorted?: boolean;
  readonly ids?: number;
  readonly hidden?: number;
  /** Writes in the outbox: creates, edits that move their row and that do not, and deletes. */
  readonly waiting?: number;
}

export type Action =
  'put' | 'remove' | 'page' | 'update' | 'write' | 'edit' | 'refresh' | 'place' | 'draft';

interface Note {
  readonly id: number;
  readonly isOpen: boolean;
  readonly turn?: number;
  readonly text?: string;
}

const PAGE = 5000;
const CLOSED_IDS = 1100;
const OPEN_IDS = 20;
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
    private readonly app: ApplicationRef,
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
      belongsTo: (note, search: number) => note.isOpen && search >= 0,
      compare: load.isSorted ? (a, b) => placeOf(a.id) - placeOf(b.id) : undefined,
      fetchList: (search: number, { offset, limit }) => {
        if (search < 0) {
          const entries = Array.from({ length: OPEN_IDS }, (_, at) => 1e8 - search * OPEN_IDS + at);
          return Promise.resolve({ entries, total: OPEN_IDS });
        }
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
    const { openLists = 1, drafts = 0 } = this.load;
    for (let search = 1; search <= closedLists; search++) {
      const scope = createEnvironmentInjector([], this.injector);
      await this.open(search, scope).fetchFirstPage();
      scope.destroy();
    }
    for (let search = 1; search < openLists; search++) {
      const list = this.open(-search, this.injector);
      effect(() => [list.data(), list.state()], { injector: this.injector.get(Injector) });
      await until(() => list.data().at(OPEN_IDS)?.kind === 'item');
    }
    for (let at = 1; at <= drafts; at++) await this.notes.putLocal({ id: -1e6 - at, isOpen: true });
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
    const repeats = action === 'page' || action === 'refresh' ? 1 : REPEATS;
    const keys: string[] = [];
    const start = performance.now();
    for (let at = 0; at < repeats; at++) {
      if (action === 'write') keys.push(await this.write(++this.turn));
      else await this.act(action, ++this.turn);
      this.list.data();
      this.app.tick();
    }
    const time = (performance.now() - start) / repeats;
    for (const key of keys) await this.outbox.discard(key);
    this.list.data();
    return time;
  }

  /** Puts one item of 100 kB so many times, and gives the bytes that are then stored. */
  async putLarge(times: number): Promise<number> {
    for (let turn = 0; turn < times; turn++) {
      await this.notes.put([{ id: 1, isOpen: true, text: `${turn}`.padEnd(100_000, '.') }]);
    }
    return storedBytes();
  }

  /** Puts so many new items in one call. Gives its time, and the longest wait of a timer meanwhile. */
  async putMany(length: number): Promise<{ time: number; stall: number }> {
    const items = Array.from({ length }, (_, at) => ({ id: -1 - at, isOpen: true }));
    const start = performance.now();
    let [last, stall] = [start, 0];
    const timer = setInterval(() => {
      stall = Math.max(stall, performance.now() - last);
      last = performance.now();
    });
    await this.notes.put(items);
    clearInterval(timer);
    return { time: performance.now() - start, stall };
  }

  private async act(action: Action, turn: number): Promise<void> {
    const { notes, list } = this;
    if (action === 'page') return this.addPage();
    if (action === 'remove') return notes.remove([CLOSED_IDS - turn]);
    if (action === 'put') return notes.put([{ id: -turn, isOpen: true }]);
    if (action === 'edit') return notes.put([{ id: 1, isOpen: true, turn }]);
    if (action === 'place')
      return notes.put([{ id: -1 - ((turn * 7919) % Number(this.load.ids)), isOpen: true }]);
    if (action === 'draft') return notes.putLocal({ id: -turn, isOpen: true });
    if (action === 'refresh') return notes.refresh().then(() => this.app.whenStable());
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

/** A negative id sorts just after the positive one. */
function placeOf(id: number): number {
  return id < 0 ? 0.5 - id : id;
}
