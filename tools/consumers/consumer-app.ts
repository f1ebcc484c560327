import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';

import { ProcessScope } from '../process-scope';

/** A new Angular application in a temporary folder. */
export class ConsumerApp {
  private readonly scope = new ProcessScope();
  private readonly env: NodeJS.ProcessEnv;

  /** `nodeFolder` holds the Node to use in place of this one. */
  constructor(
    readonly angular: number,
    nodeFolder?: string,
  ) {
    // `npm run` puts the checkout's tools on the path, where they could stand in for missing ones.
    const path = (process.env.PATH ?? '').split(delimiter).filter((it) => !it.endsWith('.bin'));
    this.env = {
      ...process.env,
      PATH: [...(nodeFolder ? [nodeFolder] : []), ...path].join(delimiter),
      NG_CLI_ANALYTICS: 'false',
      NO_COLOR: '1',
      npm_config_audit: 'false',
    };
  }

  async create(): Promise<void> {
    const cli = `@angular/cli@${this.angular}`;
    const options = ['--directory=.', '--defaults', '--skip-git', '--skip-install'];
    await this.run('npx', '--yes', cli, 'new', 'consumer', ...options);
    // The CLI may ask for patches that are not published yet.
    const angularRange = /("@angular\/[\w-]+": )"[^"]+"/g;
    const manifest = readFileSync(this.pathOf('package.json'), 'utf8');
    this.write('package.json', manifest.replace(angularRange, `$1"^${this.angular}"`));
    await this.run('npm', 'install');
  }

  ng(...args: string[]): Promise<void> {
    return this.run('node_modules/.bin/ng', ...args);
  }

  async run(command: string, ...args: string[]): Promise<void> {
    const start = performance.now();
    const label = `Angular ${this.angular}: ${[command, ...args].join(' ')}`;
    await this.scope.spawn(command, args, this.env).finished.catch((cause: unknown) => {
      throw new Error(`${label} failed.`, { cause });
    });
    console.log(`${label} (${Math.round((performance.now() - start) / 1000)} s)`);
  }

  write(file: string, text: string): void {
    writeFileSync(this.pathOf(file), text);
  }

  pathOf(file: string): string {
    return join(this.scope.folder, file);
  }

  remove(): Promise<void> {
    return this.scope.close();
  }
}
