import { invalidParam } from '../http-error';
import { GENERAL_SENTENCES } from '../seed/general-sentences';
import { Random } from '../seed/random';

export interface Message {
  readonly id: number;
  readonly author: string;
  readonly text: string;
  readonly sentAt: string;
}

const SEEDED = 5000;
const SPACING_MS = 47 * 60_000;
/** Someone writes again if the room is read after it has been quiet this long. */
const QUIET_MS = 8000;
const MAX_LENGTH = 2000;
const AUTHORS = ['Gardener', 'Baker', 'Librarian', 'demo'];
const SUBJECTS = ['allotment', 'sourdough', 'book club', 'old piano'];

/** One conversation, oldest first, in which the others keep talking. */
export class ChatRoom {
  private readonly messages: Message[] = [];
  private lastAt = Date.now();

  constructor() {
    for (let left = SEEDED; left > 0; left--) this.invent(AUTHORS, this.lastAt - left * SPACING_MS);
  }

  /** Newest first. */
  page(offset: number, limit: number): { items: Message[]; total: number } {
    const now = Date.now();
    if (offset === 0 && now - this.lastAt > QUIET_MS) {
      this.invent(AUTHORS.slice(0, -1), (this.lastAt = now));
    }
    const end = Math.max(0, this.messages.length - offset);
    const items = this.messages.slice(Math.max(0, end - limit), end).reverse();
    return { items, total: this.messages.length };
  }

  post({ author, text }: Record<string, unknown>): Message {
    if (typeof author !== 'string') throw invalidParam('author', 'author must be a string.');
    if (typeof text !== 'string' || text === '' || text.length > MAX_LENGTH) {
      throw invalidParam('text', `text must have from 1 to ${MAX_LENGTH} characters.`);
    }
    return this.add(author, text, (this.lastAt = Date.now()));
  }

  private invent(authors: readonly string[], time: number): void {
    const random = new Random(this.messages.length, 'body');
    const text = random.pick(GENERAL_SENTENCES).replace('{subject}', random.pick(SUBJECTS));
    this.add(random.pick(authors), text, time);
  }

  private add(author: string, text: string, time: number): Message {
    const message = {
      id: this.messages.length + 1,
      author,
      text,
      sentAt: new Date(time).toISOString(),
    };
    this.messages.push(message);
    return message;
  }
}
