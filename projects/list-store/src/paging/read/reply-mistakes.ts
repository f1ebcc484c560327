import { advised } from '../../model/development';
import { ListError } from '../../model/list-error';
import type { Paging } from '../../model/list-page';
import { fieldsOf } from '../../model/plain-value';
import { aboutPage, isTop, type Reply } from './reply';

/** What APIs call the fields of a page. An application may pass such a reply on as it came. */
const OTHER_NAMES = {
  nextCursor: /^(next|cursor|after|end_?cursor|next_?(cursor|link|url|token|page_?token))$/i,
  canLoadMore: /^(more|has_?(more|next|next_?page))$/i,
  total: /^(count|total_?(count|items|elements|results))$/i,
};
const NAMES = ['entries', 'items', 'total', 'canLoadMore', 'nextCursor', 'previousCursor'];

/** Throws if a page lacks a cursor that the list cannot go on without. */
export function checkCursors(reply: Reply, subject: string): void {
  const { slot, canLoadMore, nextCursor, previousCursor } = reply;
  const refuse = (problem: string) => {
    throw new ListError('parse', aboutPage(subject, slot, problem));
  };
  if (canLoadMore && !nextCursor && !slot.isBackwards) {
    refuse(
      advised('canLoadMore is true without a nextCursor.', ngDevMode && 'Pass the cursor on.'),
    );
  }
  if ((slot.around !== undefined || slot.isBackwards) && previousCursor === undefined) {
    refuse(
      advised(
        'there is no previousCursor.',
        ngDevMode && 'Pass it, or null at the top of the list.',
      ),
    );
  }
}

/** What a page that has the right shape may still have got wrong, for a warning. */
export function mistakesIn(reply: unknown, { slot, entries }: Reply, paging: Paging): string[] {
  const fields = fieldsOf(reply);
  const unknown = Object.keys(fields).filter((key) => !NAMES.includes(key));
  const mistakes = Object.entries(OTHER_NAMES).flatMap(([name, pattern]) => {
    if (fields[name] !== undefined || (name === 'nextCursor' && paging !== 'cursor')) return [];
    const other = unknown.find((key) => pattern.test(key));
    return other ? `"${other}" is ignored. Pass it as ${name}.` : [];
  });
  const saysNothing = !('nextCursor' in fields) && fields['canLoadMore'] === undefined;
  if (paging === 'cursor' && saysNothing && !slot.isBackwards && mistakes.length === 0) {
    const mayGoOn = isTop(slot) && entries.length >= slot.limit;
    const others = unknown.length > 0 ? `"${unknown.join('", "')}" but ` : '';
    if (others || mayGoOn) mistakes.push(`there is ${others}no nextCursor. Pass it, or null.`);
  }
  if (typeof fields['total'] === 'string') {
    mistakes.push('total is text, and is ignored. Pass a number.');
  }
  return mistakes;
}
