import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { findFreePort, HOST, waitUntilReady } from '../../tools/local-server';
import { ProcessScope } from '../../tools/process-scope';
import type { Book } from './page/book';

const BOOKS = 2000;

/** A script in `hosts`, and the arguments that follow its port. */
export type Host = readonly [script: string, ...args: string[]];

/** Someone else's server with 2,000 books, and the requests that change them behind a list's back. */
export class BookServer {
  private constructor(
    readonly url: string,
    private readonly scope: ProcessScope,
  ) {}

  static async start([script, ...args]: Host): Promise<BookServer> {
    const port = String(await findFreePort());
    const scope = new ProcessScope();
    const server = new BookServer(`http://${HOST}:${port}`, scope);
    // The shelves are unique, and in another order than the ids.
    const books = Array.from({ length: BOOKS }, (_, index) => {
      const id = index + 1;
      return { id, title: `Book ${id}`, shelf: (id * 7919) % 2003 };
    });
    writeFileSync(join(scope.folder, 'books.json'), JSON.stringify({ books }));
    // Debian's Python packages are for its own interpreter.
    const command = script.endsWith('.py') ? '/usr/bin/python3' : process.execPath;
    const host = scope.spawn(command, [join(__dirname, 'hosts', script), port, ...args], {});
    try {
      await waitUntilReady(script, host, () => server.ids());
    } catch (error) {
      await server.stop();
      throw error;
    }
    return server;
  }

  /** In the order of their shelves. */
  async ids(): Promise<number[]> {
    const books = (await (await this.send('GET', '/books')).json()) as Book[];
    return books.sort((a, b) => a.shelf - b.shelf).map(({ id }) => Number(id));
  }

  async delete(ids: readonly number[]): Promise<void> {
    for (const id of ids) await this.send('DELETE', `/books/${id}`);
  }

  async rename(id: number, title: string): Promise<void> {
    await this.send('PATCH', `/books/${id}`, JSON.stringify({ title }));
  }

  stop(): Promise<void> {
    return this.scope.close();
  }

  private async send(method: string, path: string, body?: string): Promise<Response> {
    const headers = body ? { 'Content-Type': 'application/json' } : undefined;
    const response = await fetch(this.url + path, { method, headers, body });
    if (!response.ok) throw new Error(`${method} ${path} gave ${response.status}.`);
    return response;
  }
}
