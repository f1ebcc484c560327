import type { RowKey } from '../model/paged-list';
import type { Promotions } from '../model/promotions';
import { idKey, type RemoteId } from '../model/remote-id';

// Each kind of key has its own prefix, so that no id or section name can pass for another row.

export const END_KEY = 'end';

export function itemRowKey(id: RemoteId, promotions: Promotions): RowKey {
  const first = idKey(promotions.to(id)?.localId ?? id);
  return typeof first === 'number' ? first : `id:${first}`;
}

export function idOfRowKey(key: RowKey, promotions: Promotions): RemoteId | undefined {
  if (typeof key === 'string' && !key.startsWith('id:')) return undefined;
  return promotions.resolve(typeof key === 'number' ? key : key.slice('id:'.length));
}

/** `occurrence` counts the earlier headers of the same section. */
export function headerRowKey(section: string, occurrence: number): RowKey {
  return `header:${occurrence}:${section}`;
}

export function headerOfRowKey(key: RowKey): { section: string; occurrence: number } | undefined {
  if (typeof key === 'number') return undefined;
  const [, occurrence, section] = /^header:(\d+):(.*)$/s.exec(key) ?? [];
  return section === undefined ? undefined : { section, occurrence: Number(occurrence) };
}
