import { type ChildProcess, spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const KEPT_OUTPUT = 4000;

export interface ScopedProcess {
  /** Resolves with the standard output on success, and rejects with the end of the log if not. */
  readonly finished: Promise<string>;
}

/** A temporary folder and the processes that use it. None of them outlives this Node process. */
export class ProcessScope {
  readonly folder = mkdtempSync(join(tmpdir(), 'list-store-'));

  private readonly running = new Map<ChildProcess, Promise<unknown>>();
  private closing: Promise<void> | undefined;

  constructor() {
    process.on('exit', this.onExit);
    for (const signal of SIGNALS) process.on(signal, this.onSignal);
  }

  spawn(command: string, args: readonly string[], env: NodeJS.ProcessEnv): ScopedProcess {
    if (this.closing) throw new Error(`Stopped before ${command} could start.`);
    // Its own process group, so that one signal also reaches the workers it forks.
    const child = spawn(command, args, {
      cwd: this.folder,
      env,
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    let output = '';
    let log = '';
    child.stdout.on('data', (chunk) => (output = (output + String(chunk)).slice(-KEPT_OUTPUT)));
    child.stderr.on('data', (chunk) => (log = (log + String(chunk)).slice(-KEPT_OUTPUT)));

    const finished = new Promise<string>((resolve, reject) => {
      child.on('error', reject);
      // Unlike 'exit', this waits for the workers too, since they share the pipes.
      child.on('close', (code, signal) => {
        if (code === 0) resolve(output);
        else reject(new Error(`${command} ended with ${String(code ?? signal)}.\n${log}${output}`));
      });
    });
    const forget = () => this.running.delete(child);
    this.running.set(child, finished.then(forget, forget));
    return { finished };
  }

  close(): Promise<void> {
    return (this.closing ??= this.release());
  }

  private async release(): Promise<void> {
    this.killAll();
    await Promise.all(this.running.values());
    this.removeFolder();
    process.off('exit', this.onExit);
    for (const signal of SIGNALS) process.off(signal, this.onSignal);
  }

  private killAll(): void {
    for (const { pid } of this.running.keys()) {
      try {
        // The data is thrown away, so a clean shutdown would only cost time.
        if (pid !== undefined) process.kill(-pid, 'SIGKILL');
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
      }
    }
  }

  private removeFolder(): void {
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  private readonly onExit = (): void => {
    this.killAll();
    this.removeFolder();
  };

  private readonly onSignal = (signal: NodeJS.Signals): void => {
    void this.close().then(() => {
      // Listening cancelled the default exit. Restore it, unless the host handles the signal.
      if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
    });
  };
}
