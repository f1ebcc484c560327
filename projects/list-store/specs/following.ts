import type { PagedListWrapper } from 'ngx-list-store';
import { scrollList } from 'ngx-list-store/testing';
import type { Tab } from './tab';

/** Keeps the range on a row however its index changes, as a viewport does. */
export class Follower {
  private key: number | undefined;

  constructor(
    tab: Tab,
    private readonly list: PagedListWrapper<any>,
  ) {
    tab.record(() => {
      const start = list.data().indexOfKey(this.key ?? NaN);
      if (start >= 0) list.setRange({ start, end: start + 20 });
    });
  }

  stop() {
    this.key = undefined;
  }

  /** The ids of the 20 rows from that id's on, once they have loaded. */
  async goTo(id: number) {
    this.key = id;
    const rows = () => {
      const start = this.list.data().indexOfKey(id);
      return { start, end: start + 20 };
    };
    await scrollList(this.list, rows());
    const { start, end } = rows();
    return this.list
      .data()
      .slice(start, end)
      .map((row) => row?.item?.id ?? row);
  }
}
