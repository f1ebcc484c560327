import { PercentPipe } from '@angular/common';
import { HttpClient } from '@angular/common/http';
import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  inject,
  signal,
} from '@angular/core';
import { ListStoreService } from 'ngx-list-store';
import { firstValueFrom } from 'rxjs';

import { ALL_OFF, type Switches } from '../../../server/switches';
import { POSTS_TYPE } from '../posts/posts';
import { Site } from '../site/site';
import { Writes } from '../writes/writes';

const POLL_INTERVAL_MS = 3000;

@Component({
  selector: 'demo-server-switches',
  imports: [PercentPipe],
  templateUrl: './server-switches.html',
  styleUrl: './server-switches.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ServerSwitches {
  private readonly http = inject(HttpClient);
  private readonly store = inject(ListStoreService);
  private readonly site = inject(Site);
  private readonly writes = inject(Writes);
  protected readonly switches = signal(ALL_OFF);
  protected readonly isReachable = signal(true);

  constructor() {
    afterNextRender(() => void this.send({}));

    // WordPress has no push, so the demo asks while it knows that posts are changing.
    const isChurning = computed(() => this.switches().churn);
    effect((onCleanup) => {
      if (!isChurning()) return;
      const timer = setInterval(() => this.refresh(POSTS_TYPE), POLL_INTERVAL_MS);
      onCleanup(() => clearInterval(timer));
    });
  }

  protected preview(changes: Partial<Switches>): void {
    this.switches.update((switches) => ({ ...switches, ...changes }));
  }

  protected async send(changes: Partial<Switches>): Promise<void> {
    const reply = this.http.post<Switches>('/control', changes);
    const switches = await firstValueFrom(reply).catch(() => undefined);
    this.isReachable.set(switches !== undefined);
    if (switches) this.switches.set(switches);
    // The browser never went offline, so no `online` event tells the store to try again.
    if (changes.offline === false) this.refresh(POSTS_TYPE, 'pictures', 'messages');
    if (changes.offline === false || changes.loseReplies === false) this.writes.resume();
  }

  private refresh(...types: string[]): void {
    for (const type of types) void this.store.listRequiresRefresh(type);
  }
}
