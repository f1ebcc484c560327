import { Injectable, signal } from '@angular/core';

import { explainFailure } from '../wordpress/explain-failure';

export const NOTICE_MS = 10_000;

export interface Notice {
  readonly text: string;
  readonly action?: { readonly label: string; run(): void };
  /** It ends by itself, after `NOTICE_MS`. */
  readonly isTimed?: boolean;
}

/** Messages at the foot of the page. One with a timer stays for its time, and any other until the next. */
@Injectable({ providedIn: 'root' })
export class Notices {
  private readonly shown = signal<readonly Notice[]>([]);
  readonly all = this.shown.asReadonly();

  show(notice: Notice): void {
    this.shown.update((all) => [...all.filter(({ isTimed }) => isTimed), notice]);
  }

  /** Resolves with whether the work succeeded, and says so if it did not. */
  async attempt(failure: string, work: Promise<unknown>): Promise<boolean> {
    try {
      await work;
      return true;
    } catch (error) {
      this.show({ text: `${failure} ${explainFailure(error)}` });
      return false;
    }
  }

  act(notice: Notice): void {
    this.close(notice);
    notice.action?.run();
  }

  /** With no notice, all of them. */
  close(notice?: Notice): void {
    this.shown.update((all) => all.filter((it) => notice && it !== notice));
  }
}
