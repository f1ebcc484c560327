import { NO_ACCOUNT } from '../model/account';
import type { Clock } from '../model/clock';
import type { ErrorFacts } from '../model/list-error';
import { fieldsOf } from '../model/plain-value';
import type { RemoteId } from '../model/remote-id';

/** Something has been stored. The log has the changes, and a reply's list or items are named here. */
export interface StoredNotice {
  readonly kind: 'stored';
  readonly list?: string;
  readonly items?: { readonly type: string; readonly ids: readonly RemoteId[] };
}

/** The sender polls this list so often (ms). */
export interface PollNotice {
  readonly kind: 'polling';
  readonly list: string;
  readonly interval: number;
  readonly rank: number;
  /** A poll has ended, and what it found is stored. */
  readonly outcome?: { readonly error?: ErrorFacts };
}

export type Notice = StoredNotice | PollNotice;

/** What one tab tells the others about an account. */
export type TabMessage = { readonly account: string } & (
  | Notice
  | { readonly kind: 'signed-in' }
  /** With no `position`, the sender had no log to put it in. */
  | { readonly kind: 'cleared'; readonly position?: number }
);

/** A tab that starts or returns asks the others for their time, so that their clocks agree. */
interface TimeCheck {
  readonly kind: 'time';
  readonly isQuestion: boolean;
}

/** 'resumed' comes from this page, when it is back from the back/forward cache. */
export type TabEvent = TabMessage | { readonly kind: 'resumed' };

/**
 * A message to a page in the back/forward cache makes the browser discard that page. So changes
 * go through a channel that closes while the page is there, and what ends an account's
 * time through one that does not.
 */
export class TabChannel {
  readonly #lifetime = new AbortController();
  readonly #signOut: BroadcastChannel;
  #changes: BroadcastChannel | undefined;

  constructor(
    private readonly name: string,
    private readonly clock: Clock,
    private readonly onEvent: (event: TabEvent) => void,
  ) {
    this.#signOut = this.#open('sign-out');
    this.#join();
    clock.onJump = () => this.post({ kind: 'time', isQuestion: false });
    const pause = () => {
      this.#changes?.close();
      this.#changes = undefined;
    };
    const resume = () => {
      if (this.#changes) return;
      this.#join();
      onEvent({ kind: 'resumed' });
    };
    addEventListener('pagehide', pause, { signal: this.#lifetime.signal });
    addEventListener('pageshow', resume, { signal: this.#lifetime.signal });
  }

  /** It works while the page is hidden, and once closed: a last write may end after either. */
  post(message: TabMessage | TimeCheck): void {
    const isSignOut = message.kind === 'cleared' || message.kind === 'signed-in';
    const open = this.#lifetime.signal.aborted
      ? undefined
      : isSignOut
        ? this.#signOut
        : this.#changes;
    const channel = open ?? this.#open(isSignOut ? 'sign-out' : 'changes');
    channel.postMessage({ ...message, stamp: this.clock.stamp() });
    if (!open) channel.close();
  }

  close(): void {
    this.#lifetime.abort();
    this.#signOut.close();
    this.#changes?.close();
  }

  #join(): void {
    this.#changes = this.#open('changes');
    this.post({ kind: 'time', isQuestion: true });
  }

  #open(topic: string): BroadcastChannel {
    const channel = new BroadcastChannel(`ngx-list-store:${topic}:${this.name}`);
    channel.onmessage = ({ data }: MessageEvent<unknown>) => {
      const { kind, stamp, isQuestion } = fieldsOf(data);
      if (typeof stamp === 'number') this.clock.observe(stamp);
      else if (kind !== 'cleared') return;
      if (kind !== 'time') this.onEvent({ account: NO_ACCOUNT, ...(data as object) } as TabMessage);
      else if (isQuestion) this.post({ kind, isQuestion: false });
    };
    return channel;
  }
}
