import { untracked } from '@angular/core';
import { ListError } from './list-error';
import type { RemoteId } from './remote-id';
import { Tick } from './tick';

// In development only.

/** Why a request is made. */
export interface Purpose {
  readonly typeIdentifier: string;
  readonly reason: string;
  /** Where in its list a page begins, and its limit. */
  readonly page?: string;
}

export interface RequestFacts extends Purpose {
  /** The list, or the item. */
  readonly subject: string;
  readonly sentAt: number;
  readonly outcome: 'under way' | 'answered' | 'failed' | 'cancelled';
  /** In ms, once it has ended. */
  readonly duration?: number;
  readonly error?: string;
}

/** Something that is not being fetched or sent. */
export interface WaitFacts {
  readonly typeIdentifier: string;
  readonly subject: string;
  readonly is: 'fresh' | 'offline' | 'held' | 'queued';
  readonly reason: string;
}

export interface WriteFacts {
  readonly typeIdentifier: string;
  readonly kind: string;
  readonly id: RemoteId;
  readonly state: string;
  readonly error?: string;
  readonly wait?: WaitFacts;
}

export interface DownloadFacts {
  readonly typeIdentifier: string;
  readonly params: unknown;
  readonly state: string;
  readonly stored: number;
  readonly total: number | undefined;
}

interface Call {
  readonly subject: string;
  readonly purpose?: Purpose | null;
  readonly signal: AbortSignal;
}

const MAX_REQUESTS = 200;

/** What one account's store has asked for, and what waits. `inspect` reads it. */
export class Recording {
  readonly changes = new Tick();
  readonly requests: RequestFacts[] = [];
  readonly waits = new Set<WaitFacts>();
  /** By type. Tracked. */
  readonly writes = new Map<string, () => readonly WriteFacts[]>();
  readonly downloads = new Map<string, () => readonly DownloadFacts[]>();
  isOutage = false;

  noteChange(): void {
    untracked(() => this.changes.fire());
  }

  noteWait(
    { subject, purpose }: Call,
    over: Promise<unknown>,
    is: WaitFacts['is'],
    reason: string,
  ): void {
    if (!purpose) return;
    const wait = { ...purpose, subject, is, reason };
    const end = () => this.waits.delete(wait) && this.noteChange();
    this.waits.add(wait);
    this.noteChange();
    over.then(end, end);
  }

  noteRequest(call: Call, reply: Promise<unknown>): void {
    const { subject, purpose, signal } = call;
    const { requests } = this;
    if (!purpose || signal.aborted) return;
    const sent: RequestFacts = { ...purpose, subject, sentAt: Date.now(), outcome: 'under way' };
    const end = (outcome: RequestFacts['outcome'], error?: string) => {
      const [at, duration] = [requests.indexOf(sent), Date.now() - sent.sentAt];
      if (at >= 0) requests[at] = { ...sent, outcome, duration, ...(error && { error }) };
      this.noteChange();
    };
    if (requests.push(sent) > MAX_REQUESTS) requests.shift();
    this.noteChange();
    reply.then(
      () => end('answered'),
      (thrown: unknown) => (signal.aborted ? end('cancelled') : end('failed', textOf(thrown))),
    );
  }

  throwIfOutage({ subject, purpose }: Call): void {
    if (this.isOutage && purpose) throw new ListError('network', `${subject}: a simulated outage.`);
  }
}

function textOf(thrown: unknown): string {
  const { message, status } = Object(thrown) as { message?: string; status?: number };
  return message ?? String(status ?? thrown);
}
