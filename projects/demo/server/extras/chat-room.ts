import { HttpError, invalidParam } from '../http-error';
import { GENERAL_SENTENCES } from '../seed/general-sentences';
import { Random } from '../seed/random';

export interface Message {
  readonly id: number;
  readonly author: string;
  readonly text: string;
  readonly sentAt: string;
  /** What its sender called it before it had an id. */
  readonly clientId?: number;
}

export interface MessagePage {
  readonly items: Message[];
  readonly total: number;
  /** Ids to pass as `before` and `after`, for the older and the newer messages. */
  readonly older: number | null;
  readonly newer: number | null;
}

/** At most one of these is given. With none, it is the latest page. */
export type PageStart = Record<'before' | 'after' | 'around', number | undefined>;

const SEEDED = 100_000;
const SPACING_MS = 47 * 60_000;
/** Someone writes again if the room has a reader, and has been quiet this long. */
const QUIET_MS = 8000;
const MAX_LENGTH = 2000;
const AUTHORS = ['Gardener', 'Baker', 'Librarian', 'demo'];
const SUBJECTS = ['allotment', 'sourdough', 'book club', 'old piano'];

/** One conversation, in which the others keep talking. Its ids count up from 1. */
export class ChatRoom {
  /** Those after the seeded ones, which are made when they are read. */
  private readonly added: Message[] = [];
  private readonly openedAt = Date.now();
  private lastAt = this.openedAt;
  /** Each is told of every new message. */
  readonly listeners = new Set<(message: Message) => void>();

  /** Newest first. */
  page({ before, after, around }: PageStart, limit: number): MessagePage {
    if ((before ?? after ?? around) === undefined) this.keepTalking();
    const { total } = this;
    if (around !== undefined && around > total) {
      throw new HttpError(404, 'rest_message_invalid_id', 'There is no such message.');
    }
    const wanted = around === undefined ? (after ?? total) + limit : around + (limit >> 1);
    const newest = Math.min(total, before === undefined ? wanted : before - 1);
    const oldest = Math.max((after ?? 0) + 1, newest - limit + 1);
    const items = Array.from({ length: newest - oldest + 1 }, (_, at) => this.at(newest - at));
    return {
      items,
      total,
      older: oldest > 1 ? oldest : null,
      newer: newest < total ? newest : null,
    };
  }

  keepTalking(): void {
    if (Date.now() - this.lastAt <= QUIET_MS) return;
    this.add(invent(this.total + 1, AUTHORS.slice(0, -1), Date.now()));
  }

  post({ author, text, clientId }: Record<string, unknown>): Message {
    if (typeof author !== 'string') throw invalidParam('author', 'author must be a string.');
    if (typeof text !== 'string' || text === '' || text.length > MAX_LENGTH) {
      throw invalidParam('text', `text must have from 1 to ${MAX_LENGTH} characters.`);
    }
    const message = { id: this.total + 1, author, text, sentAt: new Date().toISOString() };
    return this.add(typeof clientId === 'number' ? { ...message, clientId } : message);
  }

  private add(message: Message): Message {
    this.lastAt = Date.now();
    this.added.push(message);
    for (const listener of this.listeners) listener(message);
    return message;
  }

  private get total(): number {
    return SEEDED + this.added.length;
  }

  private at(id: number): Message {
    const time = this.openedAt - (SEEDED + 1 - id) * SPACING_MS;
    return this.added[id - SEEDED - 1] ?? invent(id, AUTHORS, time);
  }
}

function invent(id: number, authors: readonly string[], time: number): Message {
  const random = new Random(id, 'body');
  const text = random.pick(GENERAL_SENTENCES).replace('{subject}', random.pick(SUBJECTS));
  return { id, author: random.pick(authors), text, sentAt: new Date(time).toISOString() };
}
