import { DatePipe, DecimalPipe, DOCUMENT } from '@angular/common';
import {
  ChangeDetectionStrategy,
  Component,
  computed,
  DestroyRef,
  inject,
  input,
  signal,
} from '@angular/core';
import { readAll } from 'ngx-list-store';

import { Notices } from '../ui/notices';
import { explainFailure } from '../wordpress/explain-failure';
import type { PostQuery } from '../wordpress/post';
import { csvLine } from './csv';
import { Posts } from './posts';

/** What can be done with a whole list: to keep it offline, and to export it. */
@Component({
  selector: 'demo-list-tools',
  imports: [DatePipe, DecimalPipe],
  templateUrl: './list-tools.html',
  styles: `
    :host {
      margin-block: 0.25rem -0.5rem;
    }
    label,
    .download {
      display: flex;
      align-items: center;
      gap: 0.5rem;
    }
    .download {
      flex: 1;
      @media (width < 36rem) {
        order: 1;
        flex-basis: 100%;
        justify-content: space-between;
      }
    }
    label {
      margin-inline-end: auto;
    }
    progress {
      width: 6rem;
    }
  `,
  host: { class: 'actions hint' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ListTools {
  readonly query = input.required<PostQuery>();

  private readonly posts = inject(Posts);
  private readonly notices = inject(Notices);
  private readonly document = inject(DOCUMENT);
  private readonly left = new AbortController();
  protected readonly explainFailure = explainFailure;
  /** How many posts the export has read, while there is one. */
  protected readonly exported = signal<number | undefined>(undefined);
  protected readonly download = computed(() =>
    this.posts.downloads.all().find(({ params }) => params.status === this.query().status),
  );

  constructor() {
    inject(DestroyRef).onDestroy(() => this.left.abort());
  }

  /** One download serves every search and order by date. Its failure shows in its status. */
  protected keep(isKept: boolean): void {
    const { downloads } = this.posts;
    const all: PostQuery = { status: this.query().status, search: '', order: 'newest' };
    (isKept ? downloads.add(all) : downloads.remove(all)).catch(() => undefined);
  }

  protected async export(): Promise<void> {
    if (this.exported() !== undefined) return;
    // The mark tells Excel that the file is UTF-8.
    const lines = ['\uFEFF' + csvLine(['Id', 'Date', 'Status', 'Title'])];
    this.exported.set(0);
    try {
      for await (const posts of readAll(this.posts.all(), this.query(), this.left)) {
        lines.push(
          ...posts.map(({ id, date, status, title }) => csvLine([id, date, status, title])),
        );
        this.exported.set(lines.length - 1);
      }
      this.save(new Blob(lines, { type: 'text/csv' }));
    } catch (error) {
      if (!this.left.signal.aborted)
        this.notices.show({ text: `Not exported. ${explainFailure(error)}` });
    }
    this.exported.set(undefined);
  }

  private save(file: Blob): void {
    const href = URL.createObjectURL(file);
    Object.assign(this.document.createElement('a'), { href, download: 'posts.csv' }).click();
    URL.revokeObjectURL(href);
  }
}
