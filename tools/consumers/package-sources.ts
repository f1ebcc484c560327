import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

import type { ProcessScope } from '../process-scope';

/** Packs the built package, and resolves with the tarball's path. */
export async function packTarball(scope: ProcessScope): Promise<string> {
  const name = await scope.spawn('npm', ['pack', resolve('dist/list-store')], process.env).finished;
  return join(scope.folder, name.trim());
}

/**
 * Commits the working tree to a new repository, and resolves with its URL. The checkout's own
 * history would lack uncommitted work, and may be shallow or on no branch.
 */
export async function commitWorkingTree(scope: ProcessScope): Promise<string> {
  const repository = join(scope.folder, 'ngx-list-store.git');
  const git = (...args: string[]) => scope.spawn('git', args, process.env).finished;
  const settings = ['user.name=ngx-list-store', 'user.email=', 'commit.gpgSign=false'];
  const options = [
    ...['-C', resolve('.'), '--git-dir', repository, '--work-tree', '.'],
    ...settings.flatMap((setting) => ['-c', setting]),
  ];
  await git('init', '--bare', repository);
  await git(...options, 'add', '--all');
  await git(...options, 'commit', '--quiet', '--no-verify', '--message', 'Add the working tree');
  return `git+${pathToFileURL(repository).href}`;
}
