import { ChangeDetectionStrategy, Component, inject } from '@angular/core';

import { Notices } from '../ui/notices';
import { explainFailure } from '../wordpress/explain-failure';
import { WriteBadge } from './write-badge';
import { Writes } from './writes';

@Component({
  selector: 'demo-write-list',
  imports: [WriteBadge],
  template: `
    <ol aria-label="Writes">
      @for (write of writes(); track write.key) {
        <li>
          <p>{{ write.label }}</p>
          @if (write.error) {
            <p class="hint">{{ explain(write.error) }}</p>
          }
          <div class="actions">
            <demo-write-badge [state]="write.state" />
            <button
              type="button"
              [attr.aria-label]="'Retry: ' + write.label"
              (click)="notices.attempt('Not retried.', write.outbox.retry(write.key))"
            >
              Retry
            </button>
            <button
              type="button"
              [attr.aria-label]="'Discard: ' + write.label"
              (click)="notices.attempt('Not discarded.', write.outbox.discard(write.key))"
            >
              Discard
            </button>
          </div>
        </li>
      }
    </ol>
  `,
  styles: `
    ol {
      display: grid;
      grid-template-columns: minmax(0, 1fr);
      gap: 0.75rem;
      max-height: 35dvh;
      padding: 0;
      overflow-y: auto;
      list-style: none;
    }
    p:first-child {
      overflow: hidden;
      text-overflow: ellipsis;
      white-space: nowrap;
    }
    .actions {
      margin-top: 0.25rem;
    }
    button {
      min-height: 1.75rem;
      padding: 0 0.5rem;
      outline-offset: -2px;
    }
    button:first-of-type {
      margin-inline-start: auto;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class WriteList {
  protected readonly writes = inject(Writes).all;
  protected readonly notices = inject(Notices);
  protected readonly explain = explainFailure;
}
