import { buildApp } from '../runner/build';
import { markdownTable, verdict } from '../runner/markdown';
import { Bundle } from './bundle';

/** Gzipped bytes that the package should add, at most, to an app that uses all of it. */
const TARGET = 25_000;
/** Above this the check fails. It stays just over the present size, so that growth is noticed. */
const BUDGET = 72_500;

const PACKAGE = /list-store\/(src|fesm2022)\//;
const VIEWPORT = /list-store\/src\/viewport\/|\/src\/cdk\//;
const PEERS = {
  Dexie: /node_modules\/dexie\//,
  '@ngrx/signals': /modules\/signals\//,
  '@angular/cdk': /\/src\/cdk\//,
};

export interface AppSizes {
  readonly withViewport: Bundle;
  readonly withoutViewport: Bundle;
  readonly withoutPackage: Bundle;
}

export async function measureSizes(): Promise<AppSizes> {
  return {
    withViewport: new Bundle(await buildApp('with-viewport')),
    withoutViewport: new Bundle(await buildApp('without-viewport')),
    withoutPackage: new Bundle(await buildApp('without-package')),
  };
}

export function sizeProblems({ withViewport, withoutViewport }: AppSizes): string[] {
  const size = withViewport.shareOf(withViewport.sources(PACKAGE));
  const stray = withoutViewport.sources(VIEWPORT);
  const isTraceable =
    withViewport.sources(VIEWPORT).some((source) => PACKAGE.test(source)) &&
    Object.values(PEERS).every((peer) => withViewport.sources(peer).length > 0);
  return [
    !isTraceable &&
      'The source maps do not lead to the viewport and the peers, so the figures are wrong.',
    size > BUDGET && `The package adds ${size} bytes, over its budget of ${BUDGET}.`,
    stray.length > 0 && `An app without the viewport contains code from ${stray.join(', ')}.`,
  ].filter((problem) => problem !== false);
}

export function sizeTables({ withViewport, withoutViewport, withoutPackage }: AppSizes): string {
  const share = (app: Bundle, pattern: RegExp) => app.shareOf(app.sources(pattern));
  const row = (name: string, bytesOf: (app: Bundle) => number) => [
    name,
    ...[withViewport, withoutViewport].map((app) => kilobytes(bytesOf(app))),
  ];
  const size = share(withViewport, PACKAGE);
  return [
    '### Added to a bundle (kB, gzipped)',
    markdownTable([
      ['Code', 'App with `list-viewport`', 'App without it'],
      row('ngx-list-store', (app) => share(app, PACKAGE)),
      ...Object.entries(PEERS).map(([name, peer]) => row(name, (app) => share(app, peer))),
      row(
        'All of it, with the parts of Angular and RxJS that it uses',
        (app) => app.gzipped - withoutPackage.gzipped,
      ),
    ]),
    markdownTable([
      ['Target', 'Measured', 'Result'],
      [`At most ${kilobytes(TARGET)} kB without peers`, kilobytes(size), verdict(size <= TARGET)],
      [
        'No viewport code in an app that skips it',
        kilobytes(share(withoutViewport, VIEWPORT)),
        verdict(withoutViewport.sources(VIEWPORT).length === 0),
      ],
    ]),
  ].join('\n\n');
}

/** Files share words, so their parts add up to less than the whole. */
export function fileTable({ withViewport }: AppSizes): string {
  const files = withViewport
    .sources(PACKAGE)
    .map((source) => ({
      name: source.split(PACKAGE).at(-1),
      bytes: withViewport.shareOf([source]),
    }))
    .sort((a, b) => b.bytes - a.bytes);
  return markdownTable([
    ['File', 'Gzipped bytes saved without it'],
    ...files.map(({ name, bytes }) => [name ?? '', String(bytes)]),
  ]);
}

function kilobytes(bytes: number): string {
  return (bytes / 1000).toFixed(1);
}
