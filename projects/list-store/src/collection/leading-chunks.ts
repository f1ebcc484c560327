import { EntryChunk } from '../model/entry-chunk';
import type { Lead } from './placement';

const CHUNK_SIZE = 100;

/** Puts the rows above the server's in order. Chunks are cut from below, so a new row alters one. */
export class LeadingChunks {
  private earlier: { readonly leads: readonly Lead[]; readonly chunk: EntryChunk }[] = [];

  of(leads: Lead[]): EntryChunk[] {
    leads.sort(compare);
    this.earlier = Array.from({ length: Math.ceil(leads.length / CHUNK_SIZE) }, (_, at) => {
      const end = leads.length - at * CHUNK_SIZE;
      const some = leads.slice(Math.max(0, end - CHUNK_SIZE), end);
      const old = this.earlier[at];
      const isSame =
        old?.leads.length === some.length &&
        some.every(({ entry }, i) => entry === old.leads[i]?.entry);
      return isSame ? old : { leads: some, chunk: EntryChunk.of(some.map(({ entry }) => entry)) };
    });
    return this.earlier.map(({ chunk }) => chunk).reverse();
  }
}

/** Two tabs may create items at the same stamp, and must still show them in one order. */
function compare(a: Lead, b: Lead): number {
  const byStamp = b.createdAt - a.createdAt || b.changedAt - a.changedAt;
  return byStamp || (String(a.entry.id) < String(b.entry.id) ? -1 : 1);
}
