import { readFile, realpath, stat } from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import { extname, join, sep } from 'node:path';

import { HttpError } from './http-error';

const CONTENT_TYPES: Record<string, string> = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.ico': 'image/x-icon',
  '.jpg': 'image/jpeg',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.map': 'application/json',
  '.mjs': 'text/javascript; charset=utf-8',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
  '.webmanifest': 'application/manifest+json',
  '.woff2': 'font/woff2',
};

/** A missing script is not one: answered with HTML, it would fail with a misleading syntax error. */
export function isAppRoute(pathname: string): boolean {
  return extname(pathname) === '';
}

/** Serves a single-page app: the file at `pathname`, or `index.html` for one of its routes. */
export async function sendStaticFile(
  response: ServerResponse,
  folder: string,
  pathname: string,
): Promise<void> {
  const file =
    (await findFile(folder, pathname)) ??
    (isAppRoute(pathname) ? await findFile(folder, 'index.html') : null);
  if (file === null) throw new HttpError(404, 'not_found', 'No such file.');

  const body = await readFile(file);
  response.writeHead(200, {
    'Content-Type': CONTENT_TYPES[extname(file)] ?? 'application/octet-stream',
    'Content-Length': body.length,
    'Cache-Control': 'no-cache',
  });
  response.end(body);
}

async function findFile(folder: string, pathname: string): Promise<string | null> {
  try {
    // Comparing real paths keeps both `..` and symbolic links inside the folder.
    const root = await realpath(folder);
    const file = await realpath(join(root, decodeURIComponent(pathname)));
    return file.startsWith(root + sep) && (await stat(file)).isFile() ? file : null;
  } catch {
    return null;
  }
}
