import type { Change } from '../model/change';
import type { LogHead } from './records';
import type { Steps, Transaction } from './tables';

// One transaction's work. It may be run again after a failure, or in memory instead.

export type Read<T> = (transaction: Transaction) => Steps<T>;

export interface Write<T> {
  /** A deletion adds nothing, so that a full disk takes it. */
  readonly mode: 'write' | 'durable' | 'delete';
  /** It makes all that came before void, so it needs no catching up, and nothing makes it void. */
  readonly isSignOut?: boolean;
  run(transaction: Transaction, log: LogState): Steps<T>;
}

/** What was read has every change up to `position` in it, and none after. */
export interface Reading<T> {
  readonly found: T;
  readonly position: number;
}

/** A change with its place in the log. */
export interface Placed {
  readonly position: number;
  readonly change: Change;
  /** For one that this tab has just stored: as it was given, before storing completed it. */
  readonly given?: Change;
}

/** What a write knows of the log. */
export interface LogState {
  /** The position that the tab had reached when it decided what to write, if any. */
  readonly since: number | undefined;
  /** The changes after that. */
  readonly missed: readonly Change[];
  /** The position that the log has reached. */
  readonly position: number;
  /** By type. */
  readonly logs: Map<string, LogHead>;
  /** Adds the change to the log, and returns its position. */
  append(change: Change, given?: Change): number;
}
