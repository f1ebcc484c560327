import type { ServerResponse } from 'node:http';

import { noRoute } from '../http-error';
import { sendJson } from '../json-messages';
import { QueryParams } from '../rest/query-params';
import type { ChatRoom } from './chat-room';
import { drawPicture, PICTURE_COUNT, pictureAt } from './pictures';

export const EXTRAS_ROOT = '/wp-json/demo/v1';

/** What the Gallery and the Chat ask for, which WordPress does not have. */
export function answerExtraRequest(
  room: ChatRoom,
  { method, url, body }: { method?: string; url: URL; body: Record<string, unknown> },
  response: ServerResponse,
): void {
  const action = `${method ?? ''} ${url.pathname.slice(EXTRAS_ROOT.length)}`;
  const params = new QueryParams(url.searchParams);
  const offset = params.integer('offset', 0) ?? 0;
  const limit = params.integer('per_page', 1, 100) ?? 10;
  const [, drawn] = /^GET \/pictures\/(\d{1,9})\.svg$/.exec(action) ?? [];

  if (drawn !== undefined) {
    response.writeHead(200, { 'Content-Type': 'image/svg+xml', 'Cache-Control': 'max-age=86400' });
    response.end(drawPicture(Number(drawn)));
  } else if (action === 'GET /pictures') {
    const length = Math.max(0, Math.min(limit, PICTURE_COUNT - offset));
    const items = Array.from({ length }, (_, at) => pictureAt(offset + at));
    sendJson(response, { body: { items, total: PICTURE_COUNT } });
  } else if (action === 'GET /messages') {
    sendJson(response, { body: room.page(offset, limit) });
  } else if (action === 'POST /messages') {
    sendJson(response, { status: 201, body: room.post(body) });
  } else {
    throw noRoute();
  }
}
