import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import {
  type IsActiveMatchOptions,
  RouterLink,
  RouterLinkActive,
  RouterOutlet,
} from '@angular/router';

import { LivePanel } from './panel/live-panel';
import { Site } from './site/site';
import { NoticeBar } from './ui/notice-bar';

@Component({
  selector: 'demo-app',
  imports: [LivePanel, NoticeBar, RouterLink, RouterLinkActive, RouterOutlet],
  templateUrl: './app.html',
  styleUrl: './app.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class App {
  protected readonly site = inject(Site);
  protected readonly pages = [
    { path: '/', name: 'Posts' },
    { path: '/table', name: 'Table' },
    { path: '/board', name: 'Board' },
    { path: '/gallery', name: 'Gallery' },
    { path: '/chat', name: 'Chat' },
    { path: '/titles', name: 'Titles' },
    { path: '/site', name: 'Site' },
  ];
  protected readonly samePath: IsActiveMatchOptions = {
    paths: 'exact',
    queryParams: 'ignored',
    matrixParams: 'ignored',
    fragment: 'ignored',
  };
}
