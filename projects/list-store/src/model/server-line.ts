import type { ListError } from './list-error';
import type { Recording } from './recording';

/** One account's way to the server. Every request passes it. */
export interface ServerLine {
  /** Each is called when `isOurs` or `isOffline` may have another answer. */
  readonly watchers: Set<() => void>;
  /** In development. */
  readonly recording?: Recording | null;
  /** False while a page is rendered on a server, where a reader is waiting for it. */
  readonly mayWait: boolean;
  /** False once another account has signed in, here or in another tab, whose cookie would be sent. */
  isOurs(): boolean;
  /** Throws unless it `isOurs`. */
  check(): void;
  /** The browser says so, and no reply has proved it wrong. */
  isOffline(): boolean;
  isHidden(): boolean;
  /** Call it before a read whose reply may be at most so old (ms). */
  bypassOldReplies(staleTime: number): void;
  /** With no error, the request has succeeded. */
  noteOutcome(error?: ListError): void;
  /** Something that had loaded before has got 401. */
  noteSessionEnd(): void;
}
