import { copyFileSync, writeFileSync } from 'node:fs';

import { DIST, readBuiltManifest } from './built-package.mjs';

// ng-packagr copies nothing from outside the library's folder.
for (const name of ['README.md', 'LICENSE']) copyFileSync(name, `${DIST}/${name}`);

// An install from git has the root's manifest, where these would apply to the demo and tools too.
const { type, sideEffects } = readBuiltManifest();
writeFileSync('dist/package.json', JSON.stringify({ type, sideEffects }));
