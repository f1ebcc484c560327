import { warnOnce } from '../../model/development';
import type { ScrollParent } from './parent-scroller';

/** Says why a viewport cannot show its rows, and what to do about it. In development only. */
export function warnOfLayout(
  box: HTMLElement,
  parent: ScrollParent | undefined,
  label: string,
): void {
  const problem = layoutProblemOf(box, parent);
  if (problem) warnOnce(box, `list-viewport "${label}" ${problem}`);
}

function layoutProblemOf(box: HTMLElement, parent: ScrollParent | undefined): string | undefined {
  const { clientWidth, clientHeight, ownerDocument } = box;
  if (box.matches('[listColumns]:not(.list-table) > * > *')) {
    return 'has listColumns, but is no table. Import ListTable and ListColumnHeadersTemplate.';
  }
  if (clientWidth === 0)
    return clientHeight > 0 ? 'has no width. Give it or its parent one.' : undefined;
  if (parent && parent !== 'window' && parent !== ownerDocument.documentElement) {
    const overflows = ['auto', 'scroll', 'hidden'].includes(getComputedStyle(parent).overflowY);
    // `contains` does not see into a shadow root.
    const isAround = parent.contains(box) || parent.getRootNode() !== box.getRootNode();
    if (overflows && isAround) return undefined;
    return 'has a scrollParent that does not scroll it. Pass the ancestor that has "overflow: auto".';
  }
  if (parent || clientHeight > 0) return undefined;
  return (
    'has no height, so it shows no rows. Give it or its parent a height, such as ' +
    '"height: 80vh", make it a flex item that grows, or set scrollParent.'
  );
}
