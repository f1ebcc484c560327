import type { ListContents } from '../model/list-contents';
import { appendPage } from './merge-page';
import { type Page, parsePage } from './page';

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
  const run = list.runs.at(-1) ?? list.runs[0];
  return appendPage(list, page, run, run.end);
}
