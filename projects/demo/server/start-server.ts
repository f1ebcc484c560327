import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';

import { answerExtraRequest, EXTRAS_ROOT, sendPicture } from './extras/extra-routes';
import { streamMessages } from './extras/message-stream';
import { HttpError, noRoute } from './http-error';
import { readJson, sendJson } from './json-messages';
import { allowCrossOrigin } from './rest/cors';
import { answerPostsRequest } from './rest/posts-routes';
import { Simulation } from './simulation';
import { isAppRoute, sendStaticFile } from './static-files';

const HOST = '127.0.0.1';

export interface ServerOptions {
  /** 0, the default, picks a free port. */
  readonly port?: number;
  /** How many posts to seed, drafts and trash included. The default is 100,000. */
  readonly posts?: number;
  /** A folder with a built single-page app to serve beside the API. */
  readonly staticDir?: string;
  /** Answers the app's routes, in place of its `index.html`. */
  readonly renderPage?: (request: IncomingMessage, response: ServerResponse) => Promise<void>;
}

export interface DemoServer {
  /** The origin. The API is under `/wp-json` and the switches are at `/control`. */
  readonly url: string;
  close(): Promise<void>;
}

/** Starts a loopback server that imitates the posts endpoints of the WordPress REST API. */
export async function startServer({
  port = 0,
  posts = 100_000,
  staticDir,
  renderPage,
}: ServerOptions = {}): Promise<DemoServer> {
  if (!Number.isInteger(posts) || posts < 0) {
    throw new RangeError(`posts must be a whole number from 0, but is ${String(posts)}.`);
  }
  const simulation = new Simulation(posts);
  const server = createServer().listen(port, HOST);
  await once(server, 'listening');
  const origin = `http://${HOST}:${String((server.address() as AddressInfo).port)}`;

  async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!request.url?.startsWith('/')) throw noRoute();
    const url = new URL(origin + request.url);
    const [, root] = url.pathname.split('/');

    if (root === 'wp-json' || root === 'control') {
      allowCrossOrigin(request, response);
      // Preflights skip the switches: a failed one would hide the 503 behind a CORS error.
      if (request.method === 'OPTIONS') response.end();
      else if (root === 'control') await answerControl(simulation, request, response, url);
      else await answerApi(simulation, request, response, url);
    } else if (staticDir !== undefined && (request.method === 'GET' || request.method === 'HEAD')) {
      if (renderPage && isAppRoute(url.pathname)) await renderPage(request, response);
      else await sendStaticFile(response, staticDir, url.pathname);
    } else {
      throw noRoute();
    }
  }

  server.on('request', (request, response) => {
    route(request, response).catch((error: unknown) => {
      sendError(response, error);
    });
  });

  let closed: Promise<unknown> | undefined;
  return {
    url: origin,
    async close() {
      simulation.stopChurn();
      closed ??= once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}

async function answerApi(
  simulation: Simulation,
  request: IncomingMessage,
  response: ServerResponse,
  url: URL,
): Promise<void> {
  // Taken before the delay, so that a write still in flight cannot land after a reset.
  const { store, room, board, replies } = simulation;
  const body = await readJson(request);
  const outcome = await simulation.nextOutcome();
  if (outcome === 'fail') throw new HttpError(503, 'service_unavailable', 'Simulated failure.');
  const answer = () =>
    url.pathname.startsWith(EXTRAS_ROOT)
      ? answerExtraRequest({ store, room, board }, request.method, url, body)
      : answerPostsRequest(store, request, url, body);
  if (outcome === 'drop') response.destroy();
  else if (request.method !== 'GET' && request.method !== 'HEAD') {
    const reply = replies.once(request.headers['idempotency-key'], answer);
    if (simulation.switches.loseReplies) response.destroy();
    else sendJson(response, reply);
  } else if (url.pathname === `${EXTRAS_ROOT}/events`) streamMessages(simulation, response);
  else if (!sendPicture(url, response)) sendJson(response, answer());
}

async function answerControl(
  simulation: Simulation,
  request: IncomingMessage,
  response: ServerResponse,
  { pathname }: URL,
): Promise<void> {
  const action = `${request.method ?? ''} ${pathname}`;
  if (action === 'POST /control') simulation.change(await readJson(request));
  else if (action === 'POST /control/reset') simulation.reset();
  else if (action !== 'GET /control') throw noRoute();
  sendJson(response, { body: simulation.switches });
}

function sendError(response: ServerResponse, error: unknown): void {
  if (response.destroyed) return;
  if (error instanceof HttpError) {
    sendJson(response, { status: error.status, body: error });
  } else {
    console.error(error);
    sendError(response, new HttpError(500, 'internal_server_error', 'The demo server failed.'));
  }
}
