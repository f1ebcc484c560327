// What the server, the page and the runner agree on.

export interface Post {
  readonly id: number;
  readonly modified: string;
  readonly title: string;
  readonly author: string;
  readonly body: string;
}

export const POST_COUNT = 1_000_000;
export const PAGE_SIZE = 60;
export const SCREEN_ROWS = 30;
export const ROW_HEIGHT = 32;

/** Newest first. */
export function idAt(index: number): number {
  return 2 * POST_COUNT - 1 - index;
}

export function indexOf(id: number): number {
  return idAt(0) - id;
}

export function titleOf(id: number): string {
  return `Notes from the field, number ${id}`;
}
