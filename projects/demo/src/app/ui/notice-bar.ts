import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';

import { Icon } from './icon';
import { NOTICE_MS, Notices } from './notices';

@Component({
  selector: 'demo-notice-bar',
  imports: [Icon],
  template: `
    @for (notice of shown(); track notice.id) {
      <div [class.timed]="notice.isTimed" (animationend)="notices.close()">
        <p>{{ notice.text }}</p>
        @if (notice.action) {
          <button type="button" (click)="notices.act()">{{ notice.action.label }}</button>
        }
        <button type="button" class="quiet" aria-label="Dismiss" (click)="notices.close()">
          <demo-icon name="close" />
        </button>
      </div>
    }
  `,
  styleUrl: './notice-bar.css',
  host: { role: 'status', '[style.--notice-time.ms]': 'duration' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class NoticeBar {
  protected readonly notices = inject(Notices);
  protected readonly duration = NOTICE_MS;
  /** A list, so that each notice gets an element, and a countdown, of its own. */
  protected readonly shown = computed(() => [this.notices.current() ?? []].flat());
}
