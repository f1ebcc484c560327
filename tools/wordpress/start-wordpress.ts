import { mkdirSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';

import { assertPackagesInstalled, SEARCH_PATH, WORDPRESS_ROOT } from './debian-packages';
import { findFreePort, HOST, READY_TIMEOUT_MS, waitUntilReady } from '../local-server';
import { ProcessScope } from '../process-scope';

const USER = 'admin';
// Debian's WordPress is older than its PHP, and deprecation notices would corrupt the JSON.
const PHP_FLAGS = ['-d', 'display_errors=0', '-d', 'log_errors=1'];

export interface WordPressOptions {
  /** 0, the default, picks a free port. */
  readonly port?: number;
  /** How many posts to seed, 2,500 by default. Every fifth is a draft. */
  readonly posts?: number;
}

export interface WordPress {
  /** The root of the REST API, ending in `/wp-json`. */
  readonly url: string;
  readonly user: string;
  /** An application password for HTTP Basic authentication. */
  readonly password: string;
  stop(): Promise<void>;
}

/** Starts a real WordPress on loopback, with its own database in a temporary folder. */
export async function startWordPress({
  port = 0,
  posts = 2500,
}: WordPressOptions = {}): Promise<WordPress> {
  if (!Number.isInteger(posts) || posts < 0) {
    throw new RangeError(`posts must be a whole number from 0, but is ${String(posts)}.`);
  }
  assertPackagesInstalled();
  const address = `${HOST}:${String(await findFreePort(port))}`;
  const url = `http://${address}/wp-json`;

  const scope = new ProcessScope();
  try {
    const socket = join(scope.folder, 'mariadb.sock');
    const content = join(scope.folder, 'content');
    mkdirSync(content);
    const env = {
      PATH: SEARCH_PATH,
      TMPDIR: scope.folder,
      WORDPRESS_ROOT,
      WORDPRESS_CONTENT: content,
      WORDPRESS_ORIGIN: `http://${address}`,
      WORDPRESS_SOCKET: socket,
    };
    await startDatabase(scope, socket, env);

    const seed = [...PHP_FLAGS, join(__dirname, 'php/seed.php'), USER, String(posts)];
    const password = await scope.spawn('php', seed, env).finished;

    const router = join(__dirname, 'php/router.php');
    const web = scope.spawn(
      'php',
      // PHP ignores the opcache setting where the extension is missing.
      [...PHP_FLAGS, '-d', 'opcache.enable_cli=1', '-S', address, '-t', content, router],
      { ...env, PHP_CLI_SERVER_WORKERS: '4' },
    );
    await waitUntilReady('WordPress', web, async () => {
      const signal = AbortSignal.timeout(READY_TIMEOUT_MS);
      const response = await fetch(`${url}/wp/v2/posts?per_page=1`, { signal });
      const body = await response.text();
      if (!response.ok) throw new Error(`Status ${String(response.status)}: ${body}`);
    });
    return { url, user: USER, password, stop: () => scope.close() };
  } catch (error) {
    await scope.close();
    throw error;
  }
}

async function startDatabase(
  scope: ProcessScope,
  socket: string,
  env: NodeJS.ProcessEnv,
): Promise<void> {
  const shared = [
    '--no-defaults',
    `--datadir=${join(scope.folder, 'data')}`,
    `--user=${userInfo().username}`,
    '--innodb-log-file-size=16M',
    '--innodb-flush-log-at-trx-commit=0',
  ];
  // Root needs no password: the only way in is a socket in a folder private to this user.
  const install = [...shared, '--auth-root-authentication-method=normal', '--skip-test-db'];
  await scope.spawn('mariadb-install-db', install, env).finished;

  const server = scope.spawn(
    'mariadbd',
    [...shared, '--skip-networking', `--socket=${socket}`],
    env,
  );
  const create = [
    '--no-defaults',
    `--socket=${socket}`,
    '--user=root',
    '--execute=CREATE DATABASE wordpress',
  ];
  await waitUntilReady('MariaDB', server, () => scope.spawn('mariadb', create, env).finished);
}
