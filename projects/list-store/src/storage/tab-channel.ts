import type { RemoteId } from '../model/remote-id';

/** What one tab tells the others. The data itself is on disk. */
export type TabMessage =
  | { readonly kind: 'list-saved'; readonly key: string }
  | {
      readonly kind: 'lists-stale';
      readonly type: string;
      readonly at: number;
      readonly isClosedOnly: boolean;
    }
  | { readonly kind: 'ids-removed'; readonly type: string; readonly ids: readonly RemoteId[] }
  | { readonly kind: 'items-saved'; readonly type: string; readonly ids: readonly RemoteId[] }
  | { readonly kind: 'locals-saved'; readonly type: string }
  | {
      readonly kind: 'promoted';
      readonly type: string;
      readonly localId: RemoteId;
      readonly id: RemoteId;
    }
  | { readonly kind: 'cache-dropped' }
  | { readonly kind: 'cleared' };

/** 'resumed' comes from this page, when it is back from the back/forward cache. */
export type TabEvent = TabMessage | { readonly kind: 'resumed' };

/**
 * A message to a page in the back/forward cache makes the browser discard that page. So changes
 * go through a channel that closes while the page is there, and sign-out through one that does not.
 */
export class TabChannel {
  private readonly lifetime = new AbortController();
  private readonly signOut: BroadcastChannel;
  private changes: BroadcastChannel | undefined;

  constructor(
    private readonly name: string,
    private readonly onEvent: (event: TabEvent) => void,
  ) {
    this.signOut = this.open('sign-out');
    this.changes = this.open('changes');
    const pause = () => {
      this.changes?.close();
      this.changes = undefined;
    };
    const resume = () => {
      if (this.changes) return;
      this.changes = this.open('changes');
      onEvent({ kind: 'resumed' });
    };
    addEventListener('pagehide', pause, { signal: this.lifetime.signal });
    addEventListener('pageshow', resume, { signal: this.lifetime.signal });
  }

  post(message: TabMessage): void {
    if (this.lifetime.signal.aborted) return;
    (message.kind === 'cleared' ? this.signOut : this.changes)?.postMessage(message);
  }

  close(): void {
    this.lifetime.abort();
    this.signOut.close();
    this.changes?.close();
  }

  private open(topic: string): BroadcastChannel {
    const channel = new BroadcastChannel(`ngx-list-store:${topic}:${this.name}`);
    channel.onmessage = ({ data }: MessageEvent<TabMessage>) => {
      this.onEvent(data);
    };
    return channel;
  }
}
