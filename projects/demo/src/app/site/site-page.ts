import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { Router } from '@angular/router';
import { ListStoreService } from 'ngx-list-store';

import { Notices } from '../ui/notices';
import { apiRootOf, DEMO_ACCOUNT } from '../wordpress/account';
import { explainFailure } from '../wordpress/explain-failure';
import { Site } from './site';

@Component({
  selector: 'demo-site-page',
  templateUrl: './site-page.html',
  host: { class: 'sheet' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SitePage {
  private readonly router = inject(Router);
  private readonly notices = inject(Notices);
  private readonly store = inject(ListStoreService);
  protected readonly site = inject(Site);
  protected readonly problem = signal('');

  protected connect(address: string, user: string, password: string, paging: string): void {
    void this.change(() =>
      this.site.connect({
        root: apiRootOf(address),
        user: user.trim(),
        password: password.trim(),
        paging: paging === 'page' ? 'page' : 'offset',
      }),
    );
  }

  protected useDemo(): void {
    void this.change(() => this.site.connect(DEMO_ACCOUNT));
  }

  protected async signOut(): Promise<void> {
    // If the disk cannot be read, `clear()` says what is wrong.
    const count = await this.store.unsavedCount().catch(() => 0);
    const lost = count === 1 ? 'One change has' : `${count} changes have`;
    if (count > 0 && !confirm(`${lost} not reached the site. Sign out and lose that work?`)) return;
    await this.change(() => this.site.signOut());
  }

  private async change(action: () => Promise<void>): Promise<void> {
    this.problem.set('');
    this.notices.close(); // Its offer to undo is for the account that is leaving.
    try {
      await action();
      await this.router.navigate(['/']);
    } catch (error) {
      this.problem.set(explainFailure(error));
    }
  }
}
