export interface Note {
  readonly id: number;
  readonly title: string;
}

export async function fetchNotes(query: string): Promise<Note[]> {
  const response = await fetch(`/notes?${query}`);
  return (await response.json()) as Note[];
}
