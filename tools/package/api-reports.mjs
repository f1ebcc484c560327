// Rewrites the report of each entry point in api/. With --check, fails on a difference instead.
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { cpSync, mkdirSync } from 'node:fs';
import { basename, resolve } from 'node:path';

import { DIST, readBuiltManifest } from './built-package.mjs';

const isCheck = process.argv.includes('--check');
/** Only what comes from a node_modules is reported as an import, as one entry point is to the other. */
const INSTALLED = resolve('tmp/api/node_modules/ngx-list-store');

function extract(types) {
  const entry = resolve(DIST, types);
  const paths = { 'ngx-list-store': [INSTALLED] };
  const compilerOptions = { strict: true, module: 'preserve', types: [], paths };
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve(DIST, 'package.json'),
    configObject: {
      projectFolder: resolve('.'),
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
      apiReport: {
        enabled: true,
        includeForgottenExports: true,
        reportFileName: basename(types, '.d.ts'),
        reportFolder: resolve('api'),
        reportTempFolder: resolve('tmp/api'),
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: 'error' } },
        // These warnings hold line numbers, which would change the report with every comment.
        extractorMessageReporting: {
          default: { logLevel: 'none' },
          'ae-forgotten-export': { logLevel: 'none', addToApiReportFile: false },
        },
      },
    },
  });
  return Extractor.invoke(config, { localBuild: !isCheck, printApiReportDiff: isCheck }).succeeded;
}

const entryPoints = Object.values(readBuiltManifest().exports).filter(({ types }) => types);
cpSync(DIST, INSTALLED, { recursive: true });
mkdirSync('api', { recursive: true });
if (entryPoints.map(({ types }) => extract(types)).includes(false)) {
  if (isCheck) console.error('If the API was meant to change, run "npm run api" and commit api/.');
  process.exitCode = 1;
}
