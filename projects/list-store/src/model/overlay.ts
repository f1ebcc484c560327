import type { Copy } from './change';
import type { Entry } from './entry-chunk';
import { isPlainObject } from './plain-value';

/**
 * A copy that may lack fields, laid over an earlier one. A summary goes over any, and makes the whole
 * item due if its version is new. Another copy goes only over one of its version.
 */
export function overlaid(under: Copy | undefined, over: Copy): Copy {
  if (!under || !isPlainObject(under.item) || !isPlainObject(over.item)) return over;
  const isSummary = over.wholeAt !== undefined;
  const isSameVersion = over.version === under.version;
  if (!isSummary && !(isSameVersion && over.version !== undefined)) return over;
  const fields = over.item;
  const isCovered = Object.keys(under.item).every((name) => name in fields);
  const item = isCovered ? fields : { ...under.item, ...fields };
  if (!isSummary || !isSameVersion) return { ...over, item };
  // With no versions, a summary says nothing of the rest, which ages as before.
  const isConfirmed = over.version !== undefined && under.wholeAt !== 0;
  const wholeAt = isConfirmed ? undefined : Math.max(over.wholeAt, under.wholeAt ?? under.asOf);
  return { ...over, item, wholeAt };
}

/** What a copy is still good for when a later summary has overtaken it. Nothing, unless that lacks its fields. */
export function overtaken(copy: Copy, summary: Copy): Copy | undefined {
  if (summary.wholeAt !== 0 || copy.wholeAt === 0 || summary.version !== copy.version)
    return undefined;
  // One version has one content, whereas the summary may lie over the last version's other fields.
  return copy.version === undefined ? overlaid(copy, summary) : { ...copy, asOf: summary.asOf };
}

/** A copy fetched after the sighting is as good as it gets, so no disagreement can loop. */
export function isOutdated(copy: Copy, sighting: Entry | undefined): boolean {
  if (sighting?.version === undefined) return false;
  return sighting.version !== copy.version && sighting.seenAt > copy.asOf;
}

/** When the whole item was last known to be the server's. A list that has seen its version counts. */
export function checkedAt(copy: Copy, sighting: Entry | undefined): number {
  const isSeen = copy.version !== undefined && sighting?.version === copy.version;
  return Math.max(copy.wholeAt ?? copy.asOf, isSeen ? sighting.seenAt : 0);
}
