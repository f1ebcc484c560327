import type { Post } from '../posts/post';
import { fold } from '../posts/fold';
import { renderExcerpt, renderInline, renderParagraphs } from './render-html';

type Json = Record<string, unknown>;

export interface PostView {
  readonly origin: string;
  /** Adds the raw text beside the rendered, as `context=edit` does. */
  readonly raw: boolean;
  /** Names from `_fields`, such as `id` or `title.rendered`. Empty means all. */
  readonly fields: readonly string[];
}

/** A post as WordPress sends it, unused fields included, so that sizes on the wire are honest. */
export function toPostJson(post: Post, { origin, raw, fields }: PostView): Json {
  const text = (source: string, rendered: string) => ({ ...(raw && { raw: source }), rendered });
  const guid = `${origin}/?p=${String(post.id)}`;
  const slug = [...(fold(post.title).match(/[a-z0-9]+/g) ?? []), post.id].join('-');
  const json = {
    id: post.id,
    date: formatDate(post.date),
    date_gmt: formatDate(post.date),
    guid: text(guid, guid),
    modified: formatDate(post.modified),
    modified_gmt: formatDate(post.modified),
    slug,
    status: post.status,
    type: 'post',
    link: post.status === 'publish' ? `${origin}/${slug}/` : guid,
    title: text(post.title, renderInline(post.title)),
    content: { ...text(post.content, renderParagraphs(post.content)), protected: false },
    excerpt: { ...text(post.excerpt, renderExcerpt(post.excerpt, post.content)), protected: false },
    author: 1,
    featured_media: 0,
    comment_status: 'open',
    ping_status: 'open',
    sticky: false,
    template: '',
    format: 'standard',
    meta: post.related ? { related: post.related } : [],
    categories: [1],
    tags: [],
    _links: links(`${origin}/wp-json/wp/v2`, String(post.id)),
  };
  return fields.length > 0 ? pickFields(json, fields) : json;
}

function formatDate(seconds: number): string {
  return new Date(seconds * 1000).toISOString().slice(0, 19);
}

function links(api: string, id: string): Json {
  return {
    self: [{ href: `${api}/posts/${id}` }],
    collection: [{ href: `${api}/posts` }],
    about: [{ href: `${api}/types/post` }],
    author: [{ embeddable: true, href: `${api}/users/1` }],
    replies: [{ embeddable: true, href: `${api}/comments?post=${id}` }],
    'version-history': [{ count: 0, href: `${api}/posts/${id}/revisions` }],
    'wp:attachment': [{ href: `${api}/media?parent=${id}` }],
    'wp:term': [
      { taxonomy: 'category', embeddable: true, href: `${api}/categories?post=${id}` },
      { taxonomy: 'post_tag', embeddable: true, href: `${api}/tags?post=${id}` },
    ],
    curies: [{ name: 'wp', href: 'https://api.w.org/{rel}', templated: true }],
  };
}

function pickFields(source: Json, fields: readonly string[]): Json {
  const picked: Json = {};
  for (const [name, value] of Object.entries(source)) {
    const nested = fields
      .filter((field) => field.startsWith(`${name}.`))
      .map((field) => field.slice(name.length + 1));
    if (fields.includes(name)) picked[name] = value;
    else if (nested.length > 0 && typeof value === 'object') {
      picked[name] = pickFields(value as Json, nested);
    }
  }
  return picked;
}
