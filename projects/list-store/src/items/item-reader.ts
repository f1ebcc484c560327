import { idKey, type RemoteId } from '../model/remote-id';
import type { Runtime } from '../model/runtime';
import type { ItemCache } from './item-cache';
import { Pause } from './pause';

const BATCH = 15;
const PAUSE_MS = 50;

/** Brings items from storage into memory, one read at a time. */
export class ItemReader {
  #reading: object | undefined;
  readonly #pause: Pause;

  /** `onFree` is told when another read may start, and which ids the last one did not find. */
  constructor(
    private readonly runtime: Runtime,
    private readonly cache: ItemCache,
    private readonly onFree: (missing: readonly RemoteId[]) => void,
  ) {
    this.#pause = new Pause(runtime, () => onFree([]));
  }

  get isBusy(): boolean {
    return this.#reading !== undefined;
  }

  /** What is on screen is read alone, to show sooner. The rest is read in batches. */
  offer(visible: readonly RemoteId[], others: readonly RemoteId[], isJumping: boolean): void {
    if (this.isBusy || (isJumping && this.#pause.isOn)) return;
    if (visible.length > 0) void this.#read(visible, { isJumping, hasOthers: others.length > 0 });
    else if (!isJumping && others.length >= (this.#pause.isOn ? BATCH : 1)) {
      this.#pause.start(PAUSE_MS);
      void this.#read(others, { isJumping, hasOthers: false });
    }
  }

  endPause(): void {
    this.#pause.end();
  }

  /** The read under way has no effect. */
  reset(): void {
    this.#reading = undefined;
  }

  async #read(
    ids: readonly RemoteId[],
    { isJumping, hasOthers }: { isJumping: boolean; hasOthers: boolean },
  ): Promise<void> {
    const reading = (this.#reading = {});
    const copies = await this.cache.restore(ids);
    if (this.#reading !== reading) return;
    const missing = ids.filter((id) => !this.cache.get(idKey(id)));
    // A scrollbar that is dragged over items that were never fetched need not ask in every frame.
    if (isJumping && copies.length === 0) this.#pause.start(PAUSE_MS);
    const finish = () => {
      if (this.#reading !== reading) return;
      this.#reading = undefined;
      this.onFree(missing);
    };
    // The rows that are complete now are rendered before the others are read.
    if (hasOthers && missing.length === 0) this.runtime.after(0, finish);
    else finish();
  }
}
