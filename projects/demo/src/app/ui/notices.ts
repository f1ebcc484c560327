import { Injectable, signal } from '@angular/core';

import { explainFailure } from '../wordpress/explain-failure';

export const NOTICE_MS = 10_000;

export interface Notice {
  readonly text: string;
  readonly action?: { readonly label: string; run(): void };
  /** It ends by itself, after `NOTICE_MS`. */
  readonly isTimed?: boolean;
}

/** One message at a time, at the foot of the page. */
@Injectable({ providedIn: 'root' })
export class Notices {
  private readonly shown = signal<(Notice & { readonly id: number }) | undefined>(undefined);
  private lastId = 0;
  readonly current = this.shown.asReadonly();

  show(notice: Notice): void {
    this.shown.set({ ...notice, id: ++this.lastId });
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

  act(): void {
    const { action } = this.shown() ?? {};
    this.close();
    action?.run();
  }

  close(): void {
    this.shown.set(undefined);
  }
}
