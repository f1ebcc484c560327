/** The faults the demo server can simulate. They apply to `/wp-json` only. */
export interface Switches {
  /** Milliseconds to wait before each answer. */
  latency: number;
  /** The share of requests, from 0 to 1, that get a 503. */
  failureRate: number;
  /** Drops each connection without an answer. */
  offline: boolean;
  /** Applies each write, and then drops its connection. */
  loseReplies: boolean;
  /** Creates, edits or trashes one of the newest posts about every two seconds. */
  churn: boolean;
}

export const ALL_OFF: Readonly<Switches> = {
  latency: 0,
  failureRate: 0,
  offline: false,
  loseReplies: false,
  churn: false,
};
