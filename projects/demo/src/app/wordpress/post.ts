/** All text is plain: the HTML that WordPress sends is gone by the time a post is stored. */
export interface Post {
  /** Negative until the site has it. */
  readonly id: number;
  readonly status: 'publish' | 'draft';
  /** In the site's time zone, such as `2026-03-01T09:30:00`. */
  readonly date: string;
  readonly modified: string;
  readonly title: string;
  readonly excerpt: string;
  /** Has a blank line between paragraphs. */
  readonly content: string;
  /** Another post's id. Only the embedded server has this field. */
  readonly related?: number | null;
}

export type PostChanges = Partial<
  Pick<Post, 'status' | 'title' | 'excerpt' | 'content' | 'related'>
>;

export interface PostQuery {
  readonly status: Post['status'] | 'all';
  readonly search: string;
  readonly order: 'newest' | 'oldest' | 'title' | 'title-reversed';
}

export const isLocal = (post: Post) => post.id < 0;

export const titleOf = (post: Post) => post.title || 'Untitled';

/** WordPress shows curly quotes, but stores and searches the straight ones that were typed. */
export const straightened = (text: string) => text.replace(/[‘’]/g, "'").replace(/[“”]/g, '"');

/** Such as `2026-03`. */
export const monthOf = (post: Pick<Post, 'date'>) => post.date.slice(0, 7);
