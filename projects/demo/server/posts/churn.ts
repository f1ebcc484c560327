import { seedContent } from '../seed/seed-content';
import { seedTitle } from '../seed/seed-title';
import type { PostStore } from './post-store';

const NEWEST = 30;

/** Acts as another author would: publishes, edits or trashes one post near the top of the list. */
export function churnOnce(store: PostStore): void {
  const ids = store.find({
    statuses: ['publish'],
    include: [],
    search: '',
    orderBy: 'date',
    descending: true,
  });
  const id = ids[Math.floor(Math.random() * Math.min(NEWEST, ids.length))];
  const post = id === undefined ? undefined : store.get(id);
  const roll = Math.random();

  // Creating and trashing are equally likely, so the list keeps its length over time.
  if (!post || roll < 0.3) {
    const { nextId } = store;
    store.create({ status: 'publish', title: seedTitle(nextId), ...seedContent(nextId) });
  } else if (roll < 0.6) {
    store.update(post, { status: 'trash' });
  } else {
    store.update(post, { title: withNextRevision(post.title) });
  }
}

function withNextRevision(title: string): string {
  const [, base = title, revision = '0'] = /^(.*) \(update (\d+)\)$/.exec(title) ?? [];
  return `${base} (update ${String(Number(revision) + 1)})`;
}
