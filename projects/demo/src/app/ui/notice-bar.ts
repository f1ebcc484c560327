import { ChangeDetectionStrategy, Component, inject } from '@angular/core';

import { Icon } from './icon';
import { NOTICE_MS, Notices } from './notices';

@Component({
  selector: 'demo-notice-bar',
  imports: [Icon],
  template: `
    <section>
      @for (notice of notices.all(); track notice) {
        <div [class.timed]="notice.isTimed" (animationend)="notices.close(notice)">
          <p>{{ notice.text }}</p>
          @if (notice.action) {
            <button type="button" (click)="notices.act(notice)">{{ notice.action.label }}</button>
          }
          <button type="button" class="quiet" aria-label="Dismiss" (click)="notices.close(notice)">
            <demo-icon name="close" />
          </button>
        </div>
      }
    </section>
  `,
  styleUrl: './notice-bar.css',
  host: { role: 'status', '[style.--notice-time.ms]': 'duration' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class NoticeBar {
  protected readonly notices = inject(Notices);
  protected readonly duration = NOTICE_MS;
}
