import type { ApplicationRef } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import type { Contender, Setup } from './contender';
import type { DownloadingStore } from './downloading';
import type { Load, LoadedStore } from './growth';
import { Probe } from './probe';

declare global {
  interface Window {
    /** Starts a new application in the page, in place of an earlier one. */
    prepare(setup: Setup): Promise<void>;
    probe: Probe;
    /** Fills a store of its own with each load. */
    loadStores(loads: readonly Load[]): Promise<void>;
    stores: LoadedStore[];
    openDownloads(): Promise<void>;
    downloading: DownloadingStore;
  }
}

/** A page loads the code of one contender only, and before any clock starts. */
const CONTENDERS: Record<Setup['contender'], () => Promise<{ contender: Contender }>> = {
  collection: () => import('./contenders/collection'),
  getList: () => import('./contenders/get-list'),
  tanstack: () => import('./contenders/tanstack'),
  tanstackDb: () => import('./contenders/tanstack-db'),
  plain: () => import('./contenders/plain'),
  floor: () => import('./contenders/floor'),
  cdk: () => import('./contenders/cdk'),
  table: () => import('./contenders/table'),
  cdkTable: () => import('./contenders/cdk-table'),
  virtua: () => import('./contenders/virtua'),
  tanstackVirtual: () => import('./contenders/tanstack-virtual'),
};

let app: ApplicationRef | undefined;

window.prepare = async (setup) => {
  const { contender } = await CONTENDERS[setup.contender]();
  app?.destroy();
  app = await createApplication();
  window.probe = new Probe(app, contender, setup);
};

window.loadStores = async (loads) => {
  const { LoadedStore } = await import('./growth');
  const host = await createApplication();
  window.stores = loads.map((load) => new LoadedStore(host, load));
  for (const store of window.stores) await store.fill();
};

window.openDownloads = async () => {
  const { DownloadingStore } = await import('./downloading');
  window.downloading = new DownloadingStore(await createApplication());
};
