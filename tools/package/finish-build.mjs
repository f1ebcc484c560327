import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

import { DIST, readBuiltManifest } from './built-package.mjs';

// ng-packagr copies nothing from outside the library's folder.
for (const name of ['README.md', 'CHANGELOG.md', 'LICENSE', 'llms.txt', 'docs']) {
  cpSync(name, join(DIST, name), { recursive: true });
}

// A link to the repository's sources would lead nowhere, so only its text stays.
for (const name of readdirSync(DIST, { recursive: true }).filter((it) => it.endsWith('.md'))) {
  const page = join(DIST, name);
  const keep = (link, text, path) => (existsSync(join(dirname(page), path)) ? link : text);
  writeFileSync(
    page,
    readFileSync(page, 'utf8').replace(/\[([^\]]+)\]\(([\w./-]+)[#\w-]*\)/g, keep),
  );
}

// An install from git has the root's manifest, where these would apply to the demo and tools too.
const { type, sideEffects } = readBuiltManifest();
writeFileSync('dist/package.json', JSON.stringify({ type, sideEffects }));
