import { fieldsOf } from '../model/plain-value';
import { commit } from '../storage/change-operations';
import type { Read, Write } from '../storage/operation';
import { checked, DOWNLOAD, type DownloadRecord } from '../storage/records';
import { startingWith } from '../storage/tables';

/** One type's downloads. */
export function readDownloads(type: string): Read<DownloadRecord[]> {
  return function* (transaction) {
    const records = yield* transaction.getRange(
      'meta',
      startingWith(DOWNLOAD + JSON.stringify(type)),
    );
    return records.filter(isDownloadRecord);
  };
}

/** `edit` is given the stored record, if there is one. To give none back removes it. All tabs are told. */
export function editDownload(
  type: string,
  key: string,
  edit: (stored: DownloadRecord | undefined) => DownloadRecord | undefined,
): Write<boolean> {
  return {
    mode: 'durable',
    *run(transaction, log) {
      const [found] = yield* transaction.get('meta', [key]);
      const stored = checked(found, isDownloadRecord);
      const record = edit(stored);
      if (record === stored) return true;
      if (record) transaction.put('meta', [record]);
      else transaction.delete('meta', [key]);
      return yield* commit([{ kind: 'download', type }]).run(transaction, log);
    },
  };
}

function isDownloadRecord(value: unknown): value is DownloadRecord {
  const { key, list, stored } = fieldsOf(value);
  return typeof key === 'string' && typeof list === 'string' && Number.isFinite(stored);
}
