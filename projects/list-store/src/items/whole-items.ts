import type { Copy } from '../model/change';
import { advised, shapeOf, warnOnce } from '../model/development';
import { ListError } from '../model/list-error';
import { fieldsOf, isArray } from '../model/plain-value';
import { byId, type IdKey, idKey, isRemoteId } from '../model/remote-id';
import { checkedIdOf, type Definition, entryOf, hasItemFetcher } from './collection-definition';

/** Takes the `items` out of a collection's page, and leaves a page of entries for the pager. */
export function splitPage(
  definition: Definition,
  reply: unknown,
  subject: string,
  asOf: number,
): { page: unknown; copies: Copy[] } {
  const {
    items,
    entries: given,
    ...hints
  } = isArray(reply) ? { items: reply, entries: undefined } : fieldsOf(reply);
  const refuse = (problem: string): never => {
    throw new ListError('parse', `${subject}: in the page from fetchList, ${problem}`);
  };
  if (items === undefined) {
    if (!hasItemFetcher(definition) && !(isArray(given) && given.length === 0)) {
      refuse(
        advised(
          'there are no items.',
          ngDevMode &&
            `It gave ${shapeOf(reply)}. Return { items: [...] }, or add fetchItems or fetchItem.`,
        ),
      );
    }
    if (ngDevMode && isArray(given) && isWholeItem(given[0])) {
      const problem = 'entries look like whole items, each of which will be fetched again.';
      warnOnce(
        definition,
        `${subject}: in the page from fetchList, ${problem} Pass them as items.`,
      );
    }
    return { page: reply, copies: [] };
  }
  if (!isArray(items))
    return refuse(
      advised(
        'items is not an array.',
        ngDevMode && 'Return { items: [...] } or { entries: [...] }.',
      ),
    );
  if (isArray(reply) && isRemoteId(items[0]) && !isRemoteId(definition.idOf(items[0]))) {
    refuse(
      advised(
        'a bare array holds whole items.',
        ngDevMode && 'For ids, return { entries: [...] }.',
      ),
    );
  }
  if (ngDevMode && isArray(reply) && 'version' in fieldsOf(items[0]) && !isWholeItem(items[0])) {
    const problem = 'a bare array holds whole items, but these look like entries.';
    warnOnce(definition, `${subject}: ${problem} Return { entries: [...] }.`);
  }
  const derived = items.map((item) =>
    entryOf(definition, checkedIdOf(definition, item), item, asOf),
  );
  const derivedByKey = byId(derived);
  const versions = new Map<IdKey, unknown>();
  const complete = (entry: unknown) => {
    const fields = isRemoteId(entry) ? { id: entry } : fieldsOf(entry);
    const { id, version, meta }: Readonly<Record<string, unknown>> = fields;
    const own = isRemoteId(id) && derivedByKey.get(idKey(id));
    if (!own) return entry;
    versions.set(idKey(id), version);
    return { id, version: version ?? own.version, meta: meta ?? own.meta };
  };
  const entries = isArray(given) ? given.map(complete) : (given ?? derived);
  const copies = derived.map(({ id, version }, index) => {
    // The pager refuses a page whose versions are of another type.
    version ??= versions.get(idKey(id)) as Copy['version'];
    // With `summaries`, only what `fetchItem` or `fetchItems` gives is known to be whole.
    return { id, item: items[index], version, asOf, wholeAt: definition.summaries ? 0 : undefined };
  });
  return { page: { ...hints, entries }, copies };
}

function isWholeItem(entry: unknown): boolean {
  return Object.keys(fieldsOf(entry)).some((key) => !['id', 'version', 'meta'].includes(key));
}
