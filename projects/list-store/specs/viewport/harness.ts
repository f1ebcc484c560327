import { TestbedHarnessEnvironment } from '@angular/cdk/testing/testbed';
import { ListViewportHarness } from 'ngx-list-store/testing';
import type { Stage } from './stage';

export async function harnessOf(stage: Stage<unknown>, label?: string) {
  await stage.settle();
  const loader = TestbedHarnessEnvironment.documentRootLoader(stage.fixture);
  return loader.getHarness(ListViewportHarness.with({ label }));
}

/** The elements that Tab would stop on. */
export function tabStopsIn(parent: Element) {
  return [...parent.querySelectorAll<HTMLElement>('*')].filter(
    (it) => it.tabIndex >= 0 && !it.closest('[inert]'),
  );
}

export function attributesOf(element: Element | null, ...names: string[]) {
  return names.map((name) => element!.getAttribute(name));
}
