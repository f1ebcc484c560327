import { computed, type Signal, signal, untracked } from '@angular/core';
import { advised } from '../model/development';
import { EntryList } from '../model/entry-list';
import { lastGood } from '../model/last-good';
import type { ListDescriptor } from '../model/list-descriptor';
import { during, ListError, toListError } from '../model/list-error';
import type { RowKey } from '../model/paged-list';
import { isArray, isSameValue } from '../model/plain-value';
import type { RemoteId } from '../model/remote-id';
import { type RowInputs, type RowSource, rowsToLoad } from '../model/row-source';
import { Tick } from '../model/tick';
import { firstValue, request, type RequestOptions } from '../requests/request';
import { IdentifierLayout } from './identifier-layout';
import type { ItemSource } from './list-item-data-source';

export interface DataSourceQuery<T> extends Omit<RequestOptions, 'signal'> {
  readonly descriptor: ListDescriptor;
  readonly source: ItemSource<T>;
  readonly openingRows: OpeningRows<T>;
}

/** A list's first rows, for as long as its ids are in memory: it reopens with no placeholder. */
export type OpeningRows<T> = WeakMap<EntryList, Rows<T>>;

type Rows<T> = ReadonlyMap<RowKey, Row<T>>;
type Identifiers = ReadonlyMap<RowKey, unknown>;

interface Row<T> {
  readonly identifier: unknown;
  /** The row is current while this is. Until it is loaded again, it still shows. */
  readonly epoch: object;
  readonly item: T | undefined;
  readonly error?: ListError;
}

interface Load {
  readonly identifiers: Identifiers;
  readonly epoch: object;
  readonly controller: AbortController;
  done?: Promise<void>;
}

/** Earlier calls have long finished. */
const MAX_CALLS = 200;

/** Sources that have answered with a promise or an observable, and so may be asking the server. */
const REMOTE_SOURCES = new WeakSet();

/** The rows of one consumer of `getList`: whatever its data source makes of the ids. */
export class DataSourceRows<T> implements RowSource<T> {
  readonly layout: Signal<IdentifierLayout>;
  readonly layoutError: Signal<ListError | null>;
  readonly isReady = signal(true);

  readonly #invalidations = new Tick();
  /** Latest first. A source that answers at once may go on fetching, until the list closes. */
  #calls: AbortController[] = [];
  #isClosed = false;
  readonly #entries = computed(() => this.inputs.contents().entries);
  readonly #isComplete = computed(() => this.inputs.contents().isComplete);
  readonly #refreshedAt = computed(() => this.inputs.contents().refreshedAt);
  readonly #epoch = computed(() => [this.#invalidations.track(), this.#refreshedAt()]);
  readonly #wanted: Signal<Identifiers>;
  readonly #rows = signal<Rows<T>>(new Map());
  #opening: Rows<T> | undefined;
  /** Oldest first. The last may be current; one outdated load is let finish, so that rows show. */
  #loads: Load[] = [];

  readonly rowAt = computed(() => {
    const layout = this.layout();
    const rows = this.#rows();
    return (index: number) => rows.get(layout.keyAt(index))?.item;
  });

  readonly itemError = computed(
    () => [...this.#rows().values()].find(({ error }) => error)?.error ?? null,
  );

  constructor(
    private readonly query: DataSourceQuery<T>,
    private readonly inputs: RowInputs,
  ) {
    const none = new IdentifierLayout([], EntryList.EMPTY, {}, () => 0);
    const layout = lastGood(() => this.#layOut(), none, query.subject);
    const wanted = lastGood(() => this.#findWanted(), new Map(), query.subject);
    this.layout = layout.value;
    this.#wanted = wanted.value;
    this.layoutError = computed(() => layout.error() ?? wanted.error());
    this.#rows.set(query.openingRows.get(this.#entries()) ?? new Map());
  }

  load(): void {
    if (this.#isClosed) return;
    const wanted = this.#wanted();
    const epoch = this.#epoch();
    this.#keepLoads(
      (load, rank) =>
        (rank === 0 || load.epoch === epoch) &&
        [...load.identifiers.keys()].some((key) => wanted.has(key)),
    );
    const rows = this.#rows();
    if ([...rows.keys()].some((key) => !wanted.has(key))) this.#show([]);
    if (this.#loads.at(-1)?.epoch === epoch) return;

    const missing = [...wanted].filter(([key, identifier]) => {
      const row = rows.get(key);
      return row?.epoch !== epoch || !isSameValue(row.identifier, identifier);
    });
    if (missing.length === 0) return;
    const load: Load = { identifiers: new Map(missing), epoch, controller: new AbortController() };
    this.#loads.push(load);
    load.done = this.#run(load).finally(this.query.runtime.hold());
  }

  invalidate(): void {
    this.#invalidations.fire();
  }

  async retry(): Promise<void> {
    if (this.layoutError()) this.invalidate();
    const failed = [...this.#rows()].filter(([, row]) => row.error);
    this.#show(failed.map(([key, { identifier, item }]) => [key, { identifier, item, epoch: {} }]));
    this.load();
    while (this.#loads[0]) await this.#loads[0].done;
  }

  close(): void {
    this.#isClosed = true;
    for (const call of this.#calls) call.abort();
    this.#keepLoads(() => false);
    const entries = this.#entries();
    if (this.#opening && entries.length > 0) this.query.openingRows.set(entries, this.#opening);
  }

  #layOut(): IdentifierLayout {
    const { descriptor, source, subject } = this.query;
    const entries = this.#entries();
    const entryOf = (wanted: RemoteId) => {
      const { id = wanted, version, meta } = entries.find(wanted) ?? {};
      return { id, version, meta };
    };
    this.#invalidations.track();
    const found = source.getItemIdentifiers(descriptor, entries.ids(), this.#isComplete(), entryOf);
    if (!isArray(found)) {
      const problem = advised(
        'getItemIdentifiers gave no array.',
        ngDevMode && 'Return an array of identifiers.',
      );
      throw new ListError('parse', `${subject}: ${problem}`);
    }
    const firstVisible = () => untracked(this.inputs.window).visible.start;
    // A copy, because a snapshot must not change when the application's array does.
    return new IdentifierLayout([...found], entries, source, firstVisible);
  }

  #findWanted(): Identifiers {
    const layout = this.layout();
    const indices = rowsToLoad(layout, this.inputs.window()).sort((a, b) => a - b);
    return new Map(indices.map((index) => [layout.checkedKeyAt(index), layout.identifiers[index]]));
  }

  async #run(load: Load): Promise<void> {
    const { descriptor, source, subject } = this.query;
    const identifiers = [...load.identifiers.values()];
    const take = (items: unknown) => {
      if (!isArray(items) || items.length !== identifiers.length) {
        const given = `${isArray(items) ? items.length : 'no array of'} items`;
        const problem = advised(
          `gave ${given} for ${identifiers.length} identifiers.`,
          ngDevMode && 'Return one for each.',
        );
        throw new ListError('parse', `${subject}: getItemsAndFetchIfNecessary ${problem}`);
      }
      this.#finish(load, (_, index) => ({ item: items[index] as T }));
    };
    const send = (attempt: AbortSignal) => {
      const call = new AbortController();
      const { signal } = call;
      attempt.addEventListener('abort', () => call.abort(attempt.reason));
      this.#calls = [call, ...this.#calls].slice(0, MAX_CALLS);
      const result = source.getItemsAndFetchIfNecessary(descriptor, identifiers, { signal });
      if (isArray(result)) take(result);
      else REMOTE_SOURCES.add(source);
      return firstValue(result, attempt, 'getItemsAndFetchIfNecessary');
    };
    // A source that has always answered at once is not held back.
    const isHeld = this.query.gate?.isClosed === true || this.query.gate?.queue.isFull;
    const gate = REMOTE_SOURCES.has(source) || !isHeld ? this.query.gate : undefined;
    const purpose =
      ngDevMode && (REMOTE_SOURCES.has(source) || this.#rows().size === 0)
        ? {
            typeIdentifier: descriptor.typeIdentifier,
            reason: 'The data source is asked for rows near the view.',
          }
        : null;
    try {
      take(await request(send, { ...this.query, gate, purpose, signal: load.controller.signal }));
    } catch (thrown) {
      const error = during('items', toListError(thrown, subject));
      this.#finish(load, (key) => ({ item: this.#rows().get(key)?.item, error }));
    }
    this.load();
  }

  /** Does nothing for a load that has finished or been given up. */
  #finish(
    load: Load,
    outcomeOf: (key: RowKey, index: number) => Pick<Row<T>, 'item' | 'error'>,
  ): void {
    const rank = this.#loads.indexOf(load);
    if (rank < 0) return;
    this.#loads.splice(rank, 1);
    this.#keepLoads((_, other) => other >= rank);
    this.#show(
      Array.from(load.identifiers, ([key, identifier], index) => [
        key,
        { identifier, epoch: load.epoch, ...outcomeOf(key, index) },
      ]),
    );
  }

  #show(changes: readonly (readonly [RowKey, Row<T>])[]): void {
    const wanted = this.#wanted();
    const rows = [...this.#rows(), ...changes].filter(([key]) => wanted.has(key));
    if (changes.length > 0 || rows.length < this.#rows().size) this.#rows.set(new Map(rows));
    if (this.inputs.window().loaded.start === 0 && !this.itemError()) this.#opening = this.#rows();
  }

  #keepLoads(isNeeded: (load: Load, rank: number) => boolean): void {
    const needless = this.#loads.filter((load, rank) => !isNeeded(load, rank));
    this.#loads = this.#loads.filter((load) => !needless.includes(load));
    for (const { controller } of needless) controller.abort();
  }
}
