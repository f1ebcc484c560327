// The package has two forms. The tarball is dist/list-store. An install from git packs the
// repository's root, whose manifest must therefore say the same and point into dist.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';

import { DIST, readBuiltManifest } from './built-package.mjs';

const SHARED_FIELDS = [
  'name',
  'version',
  'description',
  'license',
  'exports',
  'peerDependencies',
  'peerDependenciesMeta',
  'dependencies',
];

function manifestDifferences() {
  const root = JSON.parse(readFileSync('package.json', 'utf8'));
  const expected = JSON.parse(JSON.stringify(readBuiltManifest()), (_key, value) =>
    typeof value === 'string' ? value.replace(/^\.\/(?!package\.json$)/, `./${DIST}/`) : value,
  );
  return SHARED_FIELDS.filter((field) => !isDeepStrictEqual(root[field], expected[field])).map(
    (field) =>
      `package.json: to match ${DIST}/package.json, "${field}" must be ` +
      JSON.stringify(expected[field], null, 2),
  );
}

async function publintMessages(pkgDir, level) {
  const { messages, pkg } = await publint({ pkgDir: resolve(pkgDir), level, pack: 'npm' });
  return messages.map((message) => `${pkgDir}/package.json: ${formatMessage(message, pkg)}`);
}

const problems = [
  ...manifestDifferences(),
  ...(await publintMessages(DIST, 'suggestion')),
  // It suggests a "type", which dist/package.json gives to the files that are packed.
  ...(await publintMessages('.', 'warning')),
];
for (const problem of problems) console.error(problem);
if (problems.length > 0) process.exitCode = 1;
else console.log('The two manifests agree, and publint passes both.');
