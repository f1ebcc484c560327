import type { IncomingMessage, ServerResponse } from 'node:http';

import { HttpError } from './http-error';

const MAX_BODY_BYTES = 1_000_000;

export interface JsonReply {
  readonly status?: number;
  readonly headers?: Record<string, string | number>;
  readonly body: unknown;
}

export function sendJson(response: ServerResponse, reply: JsonReply): void {
  const text = JSON.stringify(reply.body);
  response.writeHead(reply.status ?? 200, {
    'Content-Type': 'application/json; charset=UTF-8',
    'Content-Length': Buffer.byteLength(text),
    'Cache-Control': 'max-age=0',
    'X-Content-Type-Options': 'nosniff',
    ...reply.headers,
  });
  response.end(text);
}

/** Reads a JSON object from the request. An empty body counts as `{}`. */
export async function readJson(request: IncomingMessage): Promise<Record<string, unknown>> {
  const chunks: Buffer[] = [];
  let size = 0;
  // An oversized body is still drained, or the client would see a reset instead of the error.
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size <= MAX_BODY_BYTES) chunks.push(chunk);
  }
  if (size > MAX_BODY_BYTES) throw new HttpError(413, 'body_too_large', 'The body is over 1 MB.');
  if (size === 0) return {};

  const value = parseOrUndefined(Buffer.concat(chunks).toString());
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new HttpError(400, 'rest_invalid_json', 'Invalid JSON body passed.');
  }
  return value as Record<string, unknown>;
}

function parseOrUndefined(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
