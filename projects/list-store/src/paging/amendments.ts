import type { Entry } from '../model/entry-chunk';
import { type IdKey, idKey } from '../model/remote-id';
import type { Page } from './page';

/** What the application has done to an id: removed it, or given it another meta. */
export type Amendment = Pick<Entry, 'id' | 'meta'> & { readonly isRemoved?: true };

/** Keeps a reply that was under way from undoing what the application has done since. */
export class Amendments {
  private readonly latest = new Map<IdKey, Amendment & { readonly at: number }>();

  add(amendments: readonly Amendment[], at: number): void {
    for (const amendment of amendments) {
      const key = idKey(amendment.id);
      this.latest.set(key, { ...this.latest.get(key), ...amendment, at });
    }
  }

  applyTo(page: Page): Page {
    const entries = page.entries.flatMap((entry) => {
      const amendment = this.latest.get(idKey(entry.id));
      if (!amendment || amendment.at < page.startedAt) return entry;
      return amendment.isRemoved ? [] : { ...entry, meta: amendment.meta };
    });
    return { ...page, entries };
  }

  /** For when no reply is under way. */
  clear(): void {
    this.latest.clear();
  }
}
