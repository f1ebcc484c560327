import { execFile } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';

const NG = 'node_modules/@angular/cli/bin/ng.js';

/** Builds one configuration of the `benchmarks` project against the built package. */
export async function buildApp(configuration: string): Promise<string> {
  const folder = join('tmp/benchmarks', configuration);
  if (isPackageStale()) await ngBuild('list-store');
  await ngBuild(`benchmarks:build:${configuration}`, `--output-path=${folder}`);
  return join(folder, 'browser');
}

function isPackageStale(): boolean {
  const changedAt = (path: string) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const builtAt = changedAt('dist/list-store/package.json');
  return readdirSync('projects/list-store', { recursive: true, encoding: 'utf8' }).some(
    (path) => changedAt(join('projects/list-store', path)) > builtAt,
  );
}

async function ngBuild(target: string, ...options: string[]): Promise<void> {
  console.error(`Building ${target}`);
  const command = target.includes(':') ? 'run' : 'build';
  await promisify(execFile)(process.execPath, [NG, command, target, ...options]);
}
