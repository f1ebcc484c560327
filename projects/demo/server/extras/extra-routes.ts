import type { ServerResponse } from 'node:http';

import { noRoute } from '../http-error';
import type { JsonReply } from '../json-messages';
import type { PostStore } from '../posts/post-store';
import { QueryParams } from '../rest/query-params';
import { type Board, COLUMNS } from './board';
import type { ChatRoom } from './chat-room';
import { drawPicture, PICTURE_COUNT, pictureAt } from './pictures';
import { changeStatus, positionOf } from './post-extras';

export const EXTRAS_ROOT = '/wp-json/demo/v1';

/** What the demo asks for that WordPress does not have. */
export function answerExtraRequest(
  { store, room, board }: { store: PostStore; room: ChatRoom; board: Board },
  method: string | undefined,
  url: URL,
  body: Record<string, unknown>,
): JsonReply {
  const action = `${method ?? ''} ${url.pathname.slice(EXTRAS_ROOT.length)}`;
  const params = new QueryParams(url.searchParams);
  const offset = params.integer('offset', 0) ?? 0;
  const limit = params.integer('per_page', 1, 100) ?? 10;

  if (action === 'GET /pictures') {
    const length = Math.max(0, Math.min(limit, PICTURE_COUNT - offset));
    const items = Array.from({ length }, (_, at) => pictureAt(offset + at));
    return { body: { items, total: PICTURE_COUNT } };
  }
  if (action === 'GET /messages') {
    const [before, after, around] = ['before', 'after', 'around'].map((it) =>
      params.integer(it, 1),
    );
    return { body: room.page({ before, after, around }, limit) };
  }
  if (action === 'POST /messages') return { status: 201, body: room.post(body) };
  if (action === 'GET /position') return { body: positionOf(store, params) };
  if (action === 'POST /status') return { body: changeStatus(store, body) };
  if (action === 'GET /cards') {
    const ids = params.list('include').map(Number);
    const cards =
      ids.length > 0 ? board.byIds(ids) : board.inColumn(params.choice('column', COLUMNS));
    return { body: { items: cards.slice(offset, offset + limit), total: cards.length } };
  }
  const [, cardId] = /^POST \/cards\/(\d+)$/.exec(action) ?? [];
  if (cardId !== undefined) return { body: board.move(Number(cardId), body) };
  throw noRoute();
}

/** False if the address is not a picture's. */
export function sendPicture({ pathname }: URL, response: ServerResponse): boolean {
  const [, id] = new RegExp(`^${EXTRAS_ROOT}/pictures/(\\d{1,9})\\.svg$`).exec(pathname) ?? [];
  if (id === undefined) return false;
  response.writeHead(200, { 'Content-Type': 'image/svg+xml', 'Cache-Control': 'max-age=86400' });
  response.end(drawPicture(Number(id)));
  return true;
}
