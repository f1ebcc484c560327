import { createApplication } from '@angular/platform-browser';
import type { Contender, Setup } from './contender';
import { Probe } from './probe';

declare global {
  interface Window {
    prepare(setup: Setup): Promise<void>;
    probe: Probe;
  }
}

/** A page loads the code of one contender only, and before any clock starts. */
const CONTENDERS: Record<Setup['contender'], () => Promise<{ contender: Contender }>> = {
  collection: () => import('./contenders/collection'),
  getList: () => import('./contenders/get-list'),
  tanstack: () => import('./contenders/tanstack'),
  plain: () => import('./contenders/plain'),
  floor: () => import('./contenders/floor'),
  cdk: () => import('./contenders/cdk'),
};

window.prepare = async (setup) => {
  const { contender } = await CONTENDERS[setup.contender]();
  window.probe = new Probe(await createApplication(), contender, setup);
};
