import { provideHttpClient, withFetch, withInterceptors } from '@angular/common/http';
import { type ApplicationConfig, inject, provideBrowserGlobalErrorListeners } from '@angular/core';
import { provideRouter, type Routes, withComponentInputBinding } from '@angular/router';
import { provideListStore } from 'ngx-list-store';
import { provideListDevtools } from 'ngx-list-store/devtools';

import { ChatPage } from './chat/chat-page';
import { GalleryPage } from './gallery/gallery-page';
import { meterTraffic } from './panel/traffic';
import { NewPostPage } from './posts/new-post-page';
import { PostPage } from './posts/post-page';
import { PostsPage } from './posts/posts-page';
import { Site } from './site/site';
import { SitePage } from './site/site-page';
import { TitlesPage } from './titles/titles-page';

const canDeactivate = [(page: NewPostPage | PostPage) => page.editor()?.mayLeave() ?? true];

const routes: Routes = [
  { path: '', title: 'Posts', component: PostsPage },
  { path: 'posts/new', title: 'New draft', component: NewPostPage, canDeactivate },
  { path: 'posts/:id', title: 'Post', component: PostPage, canDeactivate },
  {
    path: 'table',
    title: 'Table',
    loadComponent: async () => (await import('./table/table-page')).TablePage,
  },
  {
    path: 'table/scrolling',
    title: 'Table',
    loadComponent: async () => (await import('./table/scrolling-table-page')).ScrollingTablePage,
  },
  {
    path: 'board',
    title: 'Board',
    loadComponent: async () => (await import('./board/board-page')).BoardPage,
  },
  { path: 'gallery', title: 'Gallery', component: GalleryPage },
  { path: 'chat', title: 'Chat', component: ChatPage },
  { path: 'titles', title: 'Titles', component: TitlesPage },
  { path: 'site', title: 'Site', component: SitePage },
  { path: '**', redirectTo: '' },
];

export const appConfig: ApplicationConfig = {
  providers: [
    provideBrowserGlobalErrorListeners(),
    provideRouter(routes, withComponentInputBinding()),
    provideHttpClient(withFetch(), withInterceptors([meterTraffic])),
    provideListStore({ databaseName: 'list-store-demo', account: () => inject(Site).accountId() }),
    provideListDevtools(),
  ],
};
