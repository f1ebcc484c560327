import type { Paging } from '../model/list-page';
import { fieldsOf } from '../model/plain-value';
import type { Page } from './page';

/** What APIs call the fields of a page. An application may pass such a reply on as it came. */
const OTHER_NAMES = {
  nextCursor: /^(next|cursor|after|end_?cursor|next_?(cursor|link|url|token|page_?token))$/i,
  canLoadMore: /^(more|has_?(more|next|next_?page))$/i,
  total: /^(count|total_?(count|items|elements|results))$/i,
};
const NAMES = ['entries', 'items', ...Object.keys(OTHER_NAMES)];

/** What a page that has the right shape may still have got wrong, for a warning. */
export function mistakesIn(reply: unknown, page: Page, paging: Paging): string[] {
  const fields = fieldsOf(reply);
  const unknown = Object.keys(fields).filter((key) => !NAMES.includes(key));
  const mistakes = Object.entries(OTHER_NAMES).flatMap(([name, pattern]) => {
    if (fields[name] !== undefined || (name === 'nextCursor' && paging !== 'cursor')) return [];
    const other = unknown.find((key) => pattern.test(key));
    return other ? `"${other}" is ignored. Pass it as ${name}.` : [];
  });
  const saysNothing = !('nextCursor' in fields) && fields['canLoadMore'] === undefined;
  if (paging === 'cursor' && saysNothing && mistakes.length === 0) {
    const mayGoOn = page.offset === 0 && page.count >= page.limit;
    const others = unknown.length > 0 ? `"${unknown.join('", "')}" but ` : '';
    if (others || mayGoOn) mistakes.push(`there is ${others}no nextCursor. Pass it, or null.`);
  }
  if (typeof fields['total'] === 'string') {
    mistakes.push('total is text, and is ignored. Pass a number.');
  }
  return mistakes;
}
