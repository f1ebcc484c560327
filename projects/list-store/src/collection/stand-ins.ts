import type { PagerStatus } from '../paging/pager-contracts';

export interface StandInView {
  /** How many rows it needs, from the top. */
  reach(): number;
  showAgain(): void;
}

export interface WantedList {
  readonly key: string;
  readonly params: unknown;
}

/** Shows lists that the server cannot give, from what has been downloaded. */
export interface StandIns {
  /** What the view is to show in place of its list's status. With no status, it has been closed. */
  statusOf(
    view: StandInView,
    list: WantedList,
    status: PagerStatus | undefined,
  ): PagerStatus | undefined;
}
