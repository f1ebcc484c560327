// Follows the README in a new application of each supported Angular, outside the checkout.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

import { fileOf, readPage } from '../docs/markdown-page';
import { ProcessScope } from '../process-scope';
import { ConsumerApp } from './consumer-app';
import { commitWorkingTree, packTarball } from './package-sources';
import { seeRows } from './see-rows';

async function tryTarball(scope: ProcessScope): Promise<void> {
  const tarball = await packTarball(scope);
  await tryQuickStart(new ConsumerApp(21), (app) => app.ng('add', tarball, '--skip-confirmation'));
}

async function tryGit(scope: ProcessScope): Promise<void> {
  const url = await commitWorkingTree(scope);
  // Angular 22's tools do not run on Node 20.
  await scope.spawn('npm', ['install', '--prefix', '.', 'node@24'], process.env).finished;
  const nodeFolder = join(scope.folder, 'node_modules/node/bin');
  await tryQuickStart(new ConsumerApp(22, nodeFolder), async (app) => {
    // `ng add` installs without scripts, so given the URL it would not build the package.
    await app.run('npm', 'install', url);
    await app.ng('add', 'ngx-list-store');
  });
}

async function tryQuickStart(app: ConsumerApp, install: (app: ConsumerApp) => Promise<void>) {
  try {
    await app.create();
    await install(app);
    for (const name of ['README.md', 'CHANGELOG.md', 'LICENSE', 'llms.txt', 'docs/viewport.md']) {
      assert(existsSync(app.pathOf(`node_modules/ngx-list-store/${name}`)), `${name} is missing.`);
    }
    for (const block of readPage('README.md').blocks) {
      const file = fileOf(block);
      if (file) app.write(file, block.code);
    }
    // Going over a new application's budget is only a warning.
    const workspace = readFileSync(app.pathOf('angular.json'), 'utf8');
    assert.match(workspace, /"maximumWarning": "500kB"/);
    app.write(
      'angular.json',
      workspace.replace('"maximumError": "1MB"', '"maximumError": "500kB"'),
    );
    await app.ng('build', '--configuration=production');
    await seeRows(app.pathOf('dist/consumer/browser'), app.angular);
    console.log(`Angular ${app.angular}: the browser shows the server's posts.`);
    app.write('src/app/app.spec.ts', readFileSync('tools/consumers/quick-start.spec.ts', 'utf8'));
    await app.ng('test', '--no-watch');
  } finally {
    await app.remove();
  }
}

async function main(): Promise<void> {
  const scope = new ProcessScope();
  for (const result of await Promise.allSettled([tryTarball(scope), tryGit(scope)])) {
    if (result.status === 'fulfilled') continue;
    console.error(result.reason);
    process.exitCode = 1;
  }
  await scope.close();
}

void main();
