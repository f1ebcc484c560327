import type { JsonReply } from './json-messages';

const MAX_KEYS = 10_000;

/** Honours `Idempotency-Key`: a write that has succeeded is answered again, and not applied again. */
export class KeptReplies {
  private readonly replies = new Map<string, JsonReply>();

  /** A write that throws has changed nothing, so its key stays free. */
  once(key: string | string[] | undefined, apply: () => JsonReply): JsonReply {
    if (typeof key !== 'string') return apply();
    const reply = this.replies.get(key) ?? apply();
    this.replies.set(key, reply);
    const [oldest = key] = this.replies.keys();
    if (this.replies.size > MAX_KEYS) this.replies.delete(oldest);
    return reply;
  }
}
