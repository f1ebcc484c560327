import { invalidParam } from '../http-error';
import type { PostChanges } from '../posts/post';
import { toChoice } from './query-params';

const DATE_TIME = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:\.\d+)?(Z|[+-]\d\d:\d\d)?$/;

/** Validates the body of a create or an edit. Like WordPress, it ignores unknown fields. */
export function parsePostChanges(body: Record<string, unknown>): PostChanges {
  const changes: PostChanges = {};
  for (const name of ['title', 'content', 'excerpt'] as const) {
    if (body[name] != null) changes[name] = toText(name, body[name]);
  }
  // WordPress refuses `trash` here too: only DELETE moves a post there.
  if (body['status'] != null) {
    changes.status = toChoice('status', body['status'], ['publish', 'draft'] as const);
  }
  // The site's time zone is UTC, so the two mean the same. `date` wins if both are given.
  for (const name of ['date_gmt', 'date']) {
    if (body[name] != null) changes.date = toSeconds(name, body[name]);
  }
  // As on a site that has registered this field.
  const { related } = (body['meta'] ?? {}) as Record<string, unknown>;
  if (related === null || Number.isInteger(related)) changes.related = related as number | null;
  else if (related !== undefined) throw invalidParam('meta', 'related is not of type integer.');
  return changes;
}

function toText(name: string, value: unknown): string {
  const text = typeof value === 'object' && value !== null && 'raw' in value ? value.raw : value;
  if (typeof text !== 'string') throw invalidParam(name, `${name} is not of type string.`);
  return text;
}

function toSeconds(name: string, value: unknown): number {
  const match = typeof value === 'string' ? DATE_TIME.exec(value) : null;
  const time = match ? Date.parse(match[0] + (match[1] ? '' : 'Z')) : NaN;
  if (Number.isNaN(time)) throw invalidParam(name, 'Invalid date.');
  return Math.floor(time / 1000);
}
