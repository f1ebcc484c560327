import type { ListContents } from '../model/list-contents';
import type { RemoteId } from '../model/remote-id';
import type { PageNeed } from './paging-job';
import { endsInRun, type EntryWindow, neededFrom } from './runs';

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
    const { length } = list.entries;
    const hasGrown = length > (this.moreThan ?? 0) && endsInRun(list);
    if (hasGrown || list.isComplete) this.moreThan = undefined;
    const more =
      this.moreThan === undefined ? [] : [{ start: length, end: length, wantsMore: true }];
    const rereads = list.entries
      .placesOf([...this.rereads].flat())
      .map((place) => ({ start: place, end: place + 1, wantsMore: false }));
    const windows: EntryWindow[] = [...views, ...more, ...rereads];
    const from = windows.map((it) => neededFrom(list, it)).find((it) => it !== undefined);
    const mayGrow = more.length > 0 || views.some((it) => !it.isManual);
    return from === undefined ? undefined : { from, mayGrow };
  }
}
