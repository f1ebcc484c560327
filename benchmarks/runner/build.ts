import { exec } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { progress } from './progress';

/** Builds one configuration of the `benchmarks` project against the built package. */
export async function buildApp(configuration: string): Promise<string> {
  const folder = join('tmp/benchmarks', configuration);
  if (isPackageStale()) await run('npm run build');
  await run(`npx ng run benchmarks:build:${configuration} --output-path=${folder}`);
  return join(folder, 'browser');
}

function isPackageStale(): boolean {
  const changedAt = (path: string) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const builtAt = changedAt('dist/list-store/package.json');
  return readdirSync('projects/list-store', { recursive: true, encoding: 'utf8' }).some(
    (path) => changedAt(join('projects/list-store', path)) > builtAt,
  );
}

async function run(command: string): Promise<void> {
  progress(command);
  await promisify(exec)(command);
}
