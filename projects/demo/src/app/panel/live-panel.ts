import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { ListStoreService } from 'ngx-list-store';

import { Site } from '../site/site';
import { Icon } from '../ui/icon';
import { WriteList } from '../writes/write-list';
import { Writes } from '../writes/writes';
import { ServerSwitches } from './server-switches';
import { Traffic } from './traffic';

@Component({
  selector: 'demo-live-panel',
  imports: [DecimalPipe, Icon, ServerSwitches, WriteList],
  templateUrl: './live-panel.html',
  styleUrl: './live-panel.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class LivePanel {
  protected readonly traffic = inject(Traffic);
  protected readonly storage = inject(ListStoreService).storage;
  protected readonly site = inject(Site);
  protected readonly writes = inject(Writes).all;
  /** On a narrow screen, only the totals show at first. */
  protected readonly isOpen = signal(false);

  protected size(bytes: number): string {
    if (bytes >= 1e6) return `${(bytes / 1e6).toFixed(1)} MB`;
    return `${(bytes / 1e3).toFixed(bytes < 1e4 ? 1 : 0)} kB`;
  }
}
