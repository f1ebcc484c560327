import type { Paging } from 'ngx-list-store';
import { FakeListServer } from 'ngx-list-store/testing';
import { span } from './posts';
import { signedInTab } from './tab';

/** Sorted by `rank`, and then by id. */
export interface Note {
  id: number;
  rank: number;
  version: number;
  isOpen: boolean;
  clientId?: number;
}

export function note(id: number, fields: Partial<Note> = {}): Note {
  return { id, rank: id * 10, version: 1, isOpen: true, ...fields };
}

export const byRank = (a: { id; meta? }, b: { id; meta? }) => a.meta - b.meta || a.id - b.id;

export type NoteServer = ReturnType<typeof noteServer>;

/** The parameter of a list is whether its notes are open. With null it has all. */
export function noteServer(count: number, paging?: Paging) {
  return new FakeListServer<Note, boolean | null, number, number>(
    span(1, count).map((id) => note(id)),
    {
      paging,
      idOf: ({ id }) => id,
      versionOf: ({ version }) => version,
      metaOf: ({ rank }) => rank,
      select: (notes, isOpen) =>
        notes
          .filter((it) => it.isOpen === (isOpen ?? it.isOpen))
          .sort((a, b) => a.rank - b.rank || a.id - b.id),
      onUpdate: (changed, { current }) => ({ ...changed, version: current.version + 1 }),
    },
  );
}

/** Changes or adds a note on the server, and gives what it would push. */
export function save(server: NoteServer, id: number, fields: Partial<Note> = {}) {
  const old = server.items.find((it) => it.id === id);
  const saved = old ? { ...old, version: old.version + 1, ...fields } : note(id, fields);
  server.items = [...server.items.filter((it) => it !== old), saved];
  return saved;
}

export function notesOf(tab: ReturnType<typeof signedInTab>, server: NoteServer, overrides = {}) {
  return tab.store.collection<Note, boolean | null, number, number>({
    typeIdentifier: 'notes',
    idOf: ({ id }) => id,
    versionOf: ({ version }) => version,
    metaOf: ({ rank }) => rank,
    belongsTo: (it, isOpen) => it.isOpen === (isOpen ?? it.isOpen),
    compare: byRank,
    fetchList: (isOpen, request) => server.fetchList(isOpen, request),
    fetchItems: server.fetchItems,
    ...overrides,
  });
}

/** A tab that shows the open notes. */
export function showNotes(
  server: NoteServer,
  overrides = {},
  options = {},
  tab = signedInTab({ defaults: { staleTime: Infinity } }),
) {
  const notes = notesOf(tab, server, overrides);
  const show = (isOpen: boolean | null) => tab.show(() => notes.list(isOpen, options));
  return { tab, server, notes, show, list: show(true) };
}

/** The offsets of the pages that the work asks for. */
export async function pagesDuring(server: NoteServer, work: () => unknown) {
  const from = server.requests.length;
  await work();
  return server.requests.slice(from).flatMap((it) => (it.kind === 'list' ? [it.offset] : []));
}

export function idsOn(server: NoteServer) {
  const open = server.items.filter((it) => it.isOpen);
  return open.sort((a, b) => a.rank - b.rank || a.id - b.id).map(({ id }) => id);
}
