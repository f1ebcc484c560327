import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import type { PendingWrite } from 'ngx-list-store/outbox';

@Component({
  selector: 'demo-write-badge',
  template: `
    @if (state() === 'refused') {
      <b class="badge refused">not saved</b>
    } @else if (state()) {
      <b class="badge waiting">waiting</b>
    }
  `,
  styles: `
    :host {
      display: contents;
    }
    .waiting {
      background: var(--line);
      color: var(--text);
    }
    .refused {
      background: var(--danger-tint);
      color: var(--danger);
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class WriteBadge {
  readonly state = input.required<PendingWrite<unknown, number>['state'] | undefined>();
}
