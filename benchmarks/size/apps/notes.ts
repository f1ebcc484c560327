import { inject } from '@angular/core';
import { ListStoreService } from 'ngx-list-store';
import { fetchNotes, type Note } from './notes-api';

export function injectNotes() {
  return inject(ListStoreService).collection({
    typeIdentifier: 'notes',
    idOf: (note: Note) => note.id,
    fetchList: async (_: void, { offset }) => ({ items: await fetchNotes(`offset=${offset}`) }),
    fetchItems: (ids) => fetchNotes(`ids=${ids.join()}`),
  });
}
