import type { ListContents } from '../model/list-contents';
import type { RemoteId } from '../model/remote-id';
import { topOf, wholeLength } from './holes';
import type { PageNeed } from './paged-target';
import { type EntryWindow, neededFrom, runFrom } from './runs';

/** What has been asked of a list beyond its consumers' windows, and what all that calls for. */
export class ListNeeds {
  /** The length that `loadMore` has asked the list to grow beyond. */
  private moreThan: number | undefined;
  /** Ids whose pages are wanted for the items in them. */
  private readonly rereads = new Set<readonly RemoteId[]>();

  wantMoreThan(length: number): void {
    this.moreThan ??= length;
  }

  /** Returns a function that ends the wish. */
  wantChecked(ids: readonly RemoteId[]): () => void {
    this.rereads.add(ids);
    return () => this.rereads.delete(ids);
  }

  forgetLoadMore(): void {
    this.moreThan = undefined;
  }

  next(list: ListContents, views: readonly EntryWindow[]): PageNeed | undefined {
    const { length: top } = list.entries.top;
    const hasGrown = top > (this.moreThan ?? 0) && runFrom(list, top - 1).end === top;
    if (hasGrown || topOf(list).isComplete) this.moreThan = undefined;
    const more = this.moreThan === undefined ? [] : [{ start: top, end: top, wantsMore: true }];
    const mayGrow = more.length > 0 || views.some((it) => !it.isManual);
    const needOf = (window: EntryWindow, length: number): PageNeed | [] => {
      const from = neededFrom(list, window, length);
      return from === undefined ? [] : { from, view: window.view ?? window, mayGrow };
    };
    const rereads = list.entries
      .placesOf([...this.rereads].flat())
      .map((place) => ({ start: place, end: place + 1, wantsMore: false }));
    return [
      ...[...views, ...more].flatMap((it: EntryWindow) =>
        needOf(it, it.view ? wholeLength(list) : top),
      ),
      ...rereads.flatMap((it) => needOf(it, list.entries.length)),
    ][0];
  }
}
