import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Random } from '../../projects/demo/server/seed/random';
import { sendStaticFile } from '../../projects/demo/server/static-files';
import { idAt, type Post, POST_COUNT, titleOf } from '../posts';

const POST_BYTES = 2000;

/** Random letters, so that the disk's compression cannot make a post much smaller than it is. */
const random = new Random(0, 'body');
const TEXT = Array.from({ length: 1_000_000 }, () =>
  '    abcdefghijklmnopqrstuvwxyz'.charAt(random.below(30)),
).join('');

/** The API and the app on a loopback port of their own, and so with an IndexedDB of their own. */
export class PostSite {
  /** API traffic. The bytes are those of the uncompressed reply bodies. */
  traffic = { requests: 0, bytes: 0 };

  private readonly server = createServer(({ url = '' }, response) => {
    this.answer(new URL(url, this.origin), response).catch(() => response.writeHead(404).end());
  });

  private constructor(
    private readonly appFolder: string,
    private readonly latency: number,
  ) {}

  static async start(appFolder: string, latency: number): Promise<PostSite> {
    const site = new PostSite(appFolder, latency);
    await once(site.server.listen(0, '127.0.0.1'), 'listening');
    return site;
  }

  get origin(): string {
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  close(): void {
    this.server.close().closeAllConnections();
  }

  private async answer({ pathname, searchParams }: URL, response: ServerResponse): Promise<void> {
    // An isolated page has a clock that counts microseconds.
    response.setHeader('Cross-Origin-Opener-Policy', 'same-origin');
    response.setHeader('Cross-Origin-Embedder-Policy', 'require-corp');
    if (!pathname.startsWith('/api/')) return sendStaticFile(response, this.appFolder, pathname);

    const delay = this.latency > 0 && sleep(this.latency);
    const body = JSON.stringify(
      idsOf(searchParams).map<object>(pathname === '/api/ids' ? entryOf : postOf),
    );
    this.traffic.requests++;
    this.traffic.bytes += body.length;
    await delay;
    response.writeHead(200, { 'Content-Type': 'application/json', 'Cache-Control': 'no-store' });
    response.end(body);
  }
}

function idsOf(query: URLSearchParams): number[] {
  const included = query.get('include');
  if (included) return included.split(',').map(Number);
  const offset = Number(query.get('offset'));
  const length = Math.min(Number(query.get('limit')), POST_COUNT - offset);
  return Array.from({ length }, (_, index) => idAt(offset + index));
}

function entryOf(id: number): { id: number; version: string } {
  return { id, version: new Date(id * 900_000).toISOString().slice(0, 19) };
}

function postOf(id: number): Post {
  const modified = entryOf(id).version;
  const post = { id, modified, title: titleOf(id), author: `Author ${id % 50}`, body: '' };
  const start = new Random(id, 'body').below(TEXT.length - POST_BYTES);
  return { ...post, body: TEXT.slice(start, start + POST_BYTES - JSON.stringify(post).length) };
}
