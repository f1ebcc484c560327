import {
  afterNextRender,
  ApplicationRef,
  createComponent,
  DestroyRef,
  DOCUMENT,
  EnvironmentInjector,
  type EnvironmentProviders,
  inject,
  makeEnvironmentProviders,
  provideEnvironmentInitializer,
} from '@angular/core';
import { ListDevtools } from './list-devtools';

/** A panel in the page. In a production build it is nothing. */
export function provideListDevtools(): EnvironmentProviders {
  return makeEnvironmentProviders(ngDevMode ? [provideEnvironmentInitializer(addPanel)] : []);
}

/** After the first rendering, so that neither a server nor hydration sees it. */
function addPanel(): void {
  const environmentInjector = inject(EnvironmentInjector);
  const [document, destroyRef] = [inject(DOCUMENT), inject(DestroyRef)];
  afterNextRender(() => {
    const panel = createComponent(ListDevtools, { environmentInjector });
    const element = document.body.appendChild(panel.location.nativeElement as Element);
    environmentInjector.get(ApplicationRef).attachView(panel.hostView);
    destroyRef.onDestroy(() => {
      panel.destroy();
      element.remove();
    });
  });
}
