import { isUnreachable } from '../model/failure';
import { ListError } from '../model/list-error';
import { Recording } from '../model/recording';
import type { ServerLine } from '../model/server-line';
import { clearedError } from '../storage/storage-errors';

export interface LineHost {
  /** A server has none. */
  readonly page: Window | undefined;
  /** Who has taken this account's place: another in this tab, one in another tab, or no one. */
  rival(): 'here' | 'elsewhere' | undefined;
  bypassOldReplies(staleTime: number): void;
  onSessionEnd(): void;
}

export class AccountLine implements ServerLine {
  readonly watchers = new Set<() => void>();
  readonly recording = ngDevMode && new Recording();
  readonly mayWait: boolean;
  /** The last request was answered, though the browser said that it was offline. */
  #isBrowserWrong = false;

  constructor(private readonly host: LineHost) {
    this.mayWait = host.page !== undefined;
  }

  isOurs(): boolean {
    return !this.host.rival();
  }

  check(): void {
    const rival = this.host.rival();
    if (rival === 'here') throw clearedError();
    if (!rival) return;
    const problem =
      'Another tab has signed out, or in as someone else, so this one asks for nothing.';
    throw new ListError('permission', `${problem} Sign in again, or reload the page.`);
  }

  isOffline(): boolean {
    this.#isBrowserWrong &&= this.#isSaidOffline;
    return this.#isSaidOffline && !this.#isBrowserWrong;
  }

  isHidden(): boolean {
    return this.host.page?.document.hidden ?? true;
  }

  bypassOldReplies(staleTime: number): void {
    this.host.bypassOldReplies(staleTime);
  }

  noteOutcome(error?: ListError): void {
    if (error && isUnreachable(error)) this.#isBrowserWrong = false;
    else if ((!error || error.status) && this.isOffline()) {
      this.#isBrowserWrong = true;
      this.tellWatchers();
    }
  }

  noteSessionEnd(): void {
    this.host.onSessionEnd();
  }

  tellWatchers(): void {
    for (const watcher of [...this.watchers]) watcher();
  }

  get #isSaidOffline(): boolean {
    return this.host.page?.navigator.onLine === false;
  }
}
