import { Injectable, signal } from '@angular/core';

export interface Notice {
  readonly text: string;
  readonly action: { readonly label: string; run(): void };
  /** Runs if the notice ends without its action. A notice that has this ends by itself. */
  readonly otherwise?: () => void;
}

/** One message at a time, at the foot of the page. */
@Injectable({ providedIn: 'root' })
export class Notices {
  private readonly shown = signal<Notice | undefined>(undefined);
  readonly current = this.shown.asReadonly();

  show(notice: Notice): void {
    this.close();
    this.shown.set(notice);
  }

  act(): void {
    this.take()?.action.run();
  }

  close(): void {
    this.take()?.otherwise?.();
  }

  private take(): Notice | undefined {
    const notice = this.shown();
    this.shown.set(undefined);
    return notice;
  }
}
