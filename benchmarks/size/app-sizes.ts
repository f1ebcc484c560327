import { buildApp } from '../runner/build';
import { markdownTable } from '../runner/markdown';
import { Bundle } from './bundle';

const PACKAGE = /list-store\/(src|outbox|fesm2022)\//;
const VIEWPORT = /list-store\/src\/viewport\//;
const CDK = /\/src\/cdk\//;
const PAGINATE = /wrapper\/paginate/;
const OUTBOX = /list-store\/outbox\//;
const READING = /list-store\/src\/reading\//;
const DOWNLOADS = /list-store\/src\/downloads\//;
const SELECTION = /list-store\/src\/selecting\//;
const SELECTABLE = /viewport\/(selectable\/|viewport-elements)/;
const TABLE = /viewport\/table\//;
const DRAGGING = /viewport\/dragging\//;
/** The panel, the recording, and the files that have nothing but words for developers. */
const DEVELOPMENT =
  /list-store\/.*\/(list-devtools\.|recording|mistakes|reasons|signal-names|write-facts|layout-warning)/;

export interface AppSizes {
  readonly withEverything: Bundle;
  /** The README's quick start. */
  readonly withViewport: Bundle;
  readonly withoutViewport: Bundle;
  readonly withoutPackage: Bundle;
}

interface Part {
  readonly name: string;
  readonly app: keyof AppSizes;
  readonly sources: RegExp;
  /** Gzipped bytes above which the check fails. Just over the present size, so growth is noticed. */
  readonly budget?: number;
}

const PARTS: readonly Part[] = [
  {
    name: 'The library, in the quick start',
    app: 'withViewport',
    sources: PACKAGE,
    budget: 90_400,
  },
  { name: 'Of that, `list-viewport`', app: 'withViewport', sources: VIEWPORT, budget: 19_200 },
  {
    name: 'Of that, what only `getList` needs',
    app: 'withViewport',
    sources: /src\/data-source\//,
    budget: 2300,
  },
  { name: '`paginate`, if it is used', app: 'withEverything', sources: PAGINATE, budget: 850 },
  { name: 'The outbox, if it is used', app: 'withEverything', sources: OUTBOX, budget: 11_500 },
  {
    name: '`loadItem`, `prefetch`, `readAll`, `neighbours` and `toResource`, if all are used',
    app: 'withEverything',
    sources: READING,
    budget: 2500,
  },
  { name: 'Downloads, if they are used', app: 'withEverything', sources: DOWNLOADS, budget: 4700 },
  { name: '`selection`, if it is used', app: 'withEverything', sources: SELECTION, budget: 3600 },
  {
    name: '`ListSelectable`, if it is used',
    app: 'withEverything',
    sources: SELECTABLE,
    budget: 4500,
  },
  { name: '`ListTable`, if it is used', app: 'withEverything', sources: TABLE, budget: 2000 },
  {
    name: 'Dragging, if it is used, without the CDK’s own',
    app: 'withEverything',
    sources: DRAGGING,
    budget: 1600,
  },
  { name: 'Dexie', app: 'withViewport', sources: /node_modules\/dexie\// },
  { name: '@ngrx/signals', app: 'withViewport', sources: /modules\/signals\// },
  { name: '@angular/cdk, with the viewport', app: 'withViewport', sources: CDK },
];

export async function measureSizes(): Promise<AppSizes> {
  return {
    withEverything: new Bundle(await buildApp('with-everything')),
    withViewport: new Bundle(await buildApp('with-viewport')),
    withoutViewport: new Bundle(await buildApp('without-viewport')),
    withoutPackage: new Bundle(await buildApp('without-package')),
  };
}

export function sizeProblems(apps: AppSizes): string[] {
  const optional = PARTS.filter(({ app }) => app === 'withEverything');
  const unused = [
    ...[VIEWPORT, CDK].flatMap((it) => apps.withoutViewport.sources(it)),
    ...optional.flatMap(({ sources }) => apps.withViewport.sources(sources)),
  ];
  const problems = PARTS.flatMap((part) => {
    const [size, { name, budget = Infinity }] = [sizeOf(part, apps), part];
    if (size === 0) return `${name}: the source maps lead to no code, so the figure is wrong.`;
    return size > budget ? `${name}: ${size} bytes, over the budget of ${budget}.` : [];
  });
  const shipped = apps.withEverything.sources(DEVELOPMENT);
  return [
    ...problems,
    ...shipped.map((it) => `A production build contains ${it}.`),
    ...unused.map((it) => `An app that does not use ${it} contains it.`),
  ];
}

export function sizeTables(apps: AppSizes): string {
  const added = (app: Bundle) => kilobytes(app.gzipped - apps.withoutPackage.gzipped);
  return [
    '### Added to a bundle',
    markdownTable([
      ['Code', 'kB, gzipped'],
      ...PARTS.map((part) => [part.name, kilobytes(sizeOf(part, apps))]),
      [
        'The quick start in all, with the parts of Angular and RxJS that it adds',
        added(apps.withViewport),
      ],
      ['The same without the viewport', added(apps.withoutViewport)],
    ]),
  ].join('\n\n');
}

/** Files share words, so their parts add up to less than the whole. */
export function fileTable({ withEverything }: AppSizes): string {
  const files = withEverything
    .sources(PACKAGE)
    .map((source) => ({
      name: source.split('list-store/').at(-1),
      bytes: withEverything.shareOf([source]),
    }))
    .sort((a, b) => b.bytes - a.bytes);
  return markdownTable([
    ['File', 'Gzipped bytes saved without it'],
    ...files.map(({ name, bytes }) => [name ?? '', String(bytes)]),
  ]);
}

function sizeOf({ app, sources }: Part, apps: AppSizes): number {
  return apps[app].shareOf(apps[app].sources(sources));
}

function kilobytes(bytes: number): string {
  return (bytes / 1000).toFixed(1);
}
