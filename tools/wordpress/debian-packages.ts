import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export const WORDPRESS_ROOT = '/usr/share/wordpress';

/** Debian puts mariadbd in /usr/sbin, which is not on an ordinary user's path. */
export const SEARCH_PATH = [process.env['PATH'], '/usr/sbin'].filter(Boolean).join(delimiter);

/** Throws, naming the command that installs them, unless all the packages are present. */
export function assertPackagesInstalled(): void {
  const installed = {
    wordpress: existsSync(join(WORDPRESS_ROOT, 'wp-settings.php')),
    'php-cli': hasCommand('php'),
    'php-mysql': hasPhpExtension('mysqli'),
    'mariadb-server': ['mariadbd', 'mariadb', 'mariadb-install-db'].every(hasCommand),
  };
  const missing = Object.entries(installed).flatMap(([name, found]) => (found ? [] : [name]));
  if (missing.length > 0) {
    throw new Error(
      `Cannot start WordPress without ${missing.join(', ')}. On Debian, run:\n` +
        `  sudo apt-get install --no-install-recommends ${Object.keys(installed).join(' ')}`,
    );
  }
}

function hasCommand(name: string): boolean {
  return SEARCH_PATH.split(delimiter).some((folder) => existsSync(join(folder, name)));
}

function hasPhpExtension(name: string): boolean {
  return spawnSync('php', ['--ri', name], { stdio: 'ignore' }).status === 0;
}
