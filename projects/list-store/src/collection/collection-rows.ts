import { computed, type Signal } from '@angular/core';
import type { Entry, EntryChunk } from '../model/entry-chunk';
import { EntryList } from '../model/entry-list';
import { lastGood } from '../model/last-good';
import type { ListError } from '../model/list-error';
import type { ListRow } from '../model/paged-list';
import { Promotions } from '../model/promotions';
import { type IdKey, idKey, type RemoteId } from '../model/remote-id';
import { type RowInputs, type RowSource, rowsToLoad } from '../model/row-source';
import { contains, overlaps, type Span } from '../model/span';
import { Tick } from '../model/tick';
import type { CollectionListOptions } from './collection-api';
import type { CollectionItems } from './collection-items';
import { type BareRow, CollectionLayout } from './collection-layout';
import type { Want } from '../items/item-demand';
import type { PlacedList } from './placement';
import { type ChunkSections, SectionIndex, sectionsOf } from './sections';
import { ShownEntries } from './shown-entries';

type Row = ListRow<unknown>;

export interface CollectionQuery extends PlacedList {
  readonly subject: string;
  readonly options: CollectionListOptions<RemoteId, unknown>;
}

/** After a jump, the view must rest this long before its items are fetched. */
const REST_MS = 60;

const NO_LAYOUT = new CollectionLayout({
  listedIndexAt: () => 0,
  ownIds: () => [],
  shown: EntryList.EMPTY,
  sections: undefined,
  hasEndMarker: false,
  promotions: new Promotions(),
});

/** The rows of one consumer of a collection's list. */
export class CollectionRows implements RowSource<Row> {
  readonly layout: Signal<CollectionLayout>;
  readonly layoutError: Signal<ListError | null>;
  readonly isReady: Signal<boolean>;

  readonly #invalidations = new Tick();
  readonly #entries: ShownEntries;
  readonly #shown = computed(() => (this.#invalidations.track(), this.#entries.now()));
  readonly #chunkSections = new WeakMap<EntryChunk, Signal<ChunkSections>>();
  /** The rows last handed out, so that an unchanged one keeps its reference. */
  #known = new Map<IdKey, Row>();
  #lastVisible: Span | undefined;

  /** By index, most urgent first. */
  readonly #near = computed(() => {
    const layout = this.layout();
    const rows = new Map<number, BareRow>();
    for (const index of rowsToLoad(layout, this.inputs.window())) {
      const row = layout.rowAt(index);
      if (row) rows.set(index, row);
    }
    return rows;
  });

  readonly #want = computed((): Want => {
    const window = this.inputs.window();
    const ids: RemoteId[] = [];
    let visible = 0;
    this.#near().forEach((row, index) => {
      if (row.kind !== 'placeholder') return;
      ids.push(row.id);
      if (contains(window.visible, index)) visible++;
    });
    return { ids, visible };
  });

  readonly #loaded = computed(() => this.#fill(this.#near()), { equal: isSameRows });

  readonly rowAt = computed(() => {
    const layout = this.layout();
    const loaded = this.#loaded();
    return (index: number) => loaded.get(index) ?? layout.rowAt(index);
  });

  readonly itemError = computed(() => {
    const { changes, loader } = this.items;
    const failed = this.#want().ids.find(
      (id) => (changes.track(idKey(id)), loader.errorOf(idKey(id))),
    );
    return (failed === undefined ? undefined : loader.errorOf(idKey(failed))) ?? null;
  });

  constructor(
    private readonly items: CollectionItems,
    private readonly query: CollectionQuery,
    private readonly inputs: RowInputs,
  ) {
    this.#entries = new ShownEntries(items, query, inputs.contents);
    const { value, error } = lastGood(() => this.#layOut(), NO_LAYOUT, query.subject);
    this.layout = value;
    this.layoutError = error;
    this.isReady = items.locals.isReady;
  }

  load(): void {
    const { loader } = this.items;
    const { visible } = this.inputs.window();
    const last = this.#lastVisible;
    if (last && last !== visible && last.end > last.start && !overlaps(last, visible)) {
      loader.pause(REST_MS);
    }
    this.#lastVisible = visible;
    if (loader.demand.of(this) !== this.#want()) loader.want(this, this.#want());
  }

  invalidate(): void {
    this.#invalidations.fire();
  }

  retry(): Promise<void> {
    const { loader } = this.items;
    if (this.layoutError()) this.invalidate();
    this.load();
    loader.retry(this.#want().ids);
    return loader.settled(this.#want().ids);
  }

  close(): void {
    this.items.loader.want(this, undefined);
  }

  #layOut(): CollectionLayout {
    const { options } = this.query;
    const list = this.inputs.contents();
    this.#invalidations.track();
    const shown = this.#shown();
    // A new consumer each time: Angular takes quadratic time to relink one whose producers have shifted.
    const sections = computed(
      () => new SectionIndex(shown.chunks.map((it) => this.#sectionsIn(it))),
    );
    return new CollectionLayout({
      listedIndexAt: (index) => this.#entries.listedIndexAt(list, shown, index),
      ownIds: () => [...this.#entries.ownIds(), ...this.items.acknowledged.createdIds()],
      shown,
      sections: options.sectionOf && sections(),
      hasEndMarker: Boolean(options.endMarker) && list.isComplete,
      promotions: this.items.locals.promotions(),
    });
  }

  /** Each chunk has its own computed value, so a new page asks `sectionOf` about one chunk only. */
  #sectionsIn(chunk: EntryChunk): ChunkSections {
    const sections =
      this.#chunkSections.get(chunk) ??
      computed(() => {
        this.#invalidations.track();
        return sectionsOf(chunk, (entry) => this.#sectionOf(entry));
      });
    this.#chunkSections.set(chunk, sections);
    return sections();
  }

  #sectionOf({ id, version, meta }: Entry): string | undefined {
    try {
      return this.query.options.sectionOf?.({ id, version, meta });
    } catch (error) {
      if (this.items.intents.find(idKey(id), (it) => it.isOfOtherShape)) return undefined;
      throw error;
    }
  }

  #fill(near: ReadonlyMap<number, BareRow>): Map<number, Row> {
    const known = new Map<IdKey, Row>();
    const rows = new Map<number, Row>();
    near.forEach((bare, index) => {
      const key = bare.kind === 'placeholder' ? bare.id : this.layout().keyAt(index);
      const row = bare.kind === 'placeholder' ? this.#itemRow(bare) : bare;
      const old = this.#known.get(key);
      const kept = old && isSameRow(old, row) ? old : row;
      known.set(key, kept);
      rows.set(index, kept);
    });
    this.#known = known;
    return rows;
  }

  #itemRow(placeholder: Extract<Row, { kind: 'placeholder' }>): Row {
    const { id } = placeholder;
    const key = idKey(id);
    this.items.changes.track(key);
    const item = this.items.intents.shown(key);
    const isLocal = this.items.intents.isLocal(key);
    if (item !== undefined) return { kind: 'item', id, item, isLocal };
    const error = this.items.loader.errorOf(key);
    return error ? { kind: 'failed', id, error } : placeholder;
  }
}

/** For two rows with one key. */
function isSameRow(a: Row, b: Row): boolean {
  if (a.kind === 'item') return b.kind === 'item' && a.item === b.item && a.isLocal === b.isLocal;
  if (a.kind === 'failed') return b.kind === 'failed' && a.error === b.error;
  return a.kind === b.kind;
}

function isSameRows(a: ReadonlyMap<number, Row>, b: ReadonlyMap<number, Row>): boolean {
  if (a.size !== b.size) return false;
  for (const [index, row] of a) if (b.get(index) !== row) return false;
  return true;
}
