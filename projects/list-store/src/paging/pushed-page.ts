import type { ListContents } from '../model/list-contents';
import { appendPage } from './merge-page';
import { type Page, parsePage } from './page';
import { runFrom } from './runs';

// Pages that no request asked for: pushed by the application, or rendered by a server.

export function parsePushedPage(
  reply: unknown,
  offset: number,
  subject: string,
  startedAt: number,
): Page {
  const slot = { offset, limit: Infinity };
  const page = parsePage(reply, { subject, paging: 'offset', slot, startedAt });
  const isLast = page.count === 0 || offset + page.count === page.total;
  return { ...page, hasMore: page.hasMore ?? !isLast };
}

export function appendPushedPage(list: ListContents, page: Page): ListContents {
  const run = runFrom(list, list.entries.top.length);
  return appendPage(list, page, run, run.end);
}
