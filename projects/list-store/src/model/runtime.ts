import type { Clock } from './clock';

/** What the engine needs from the framework around it. */
export interface Runtime {
  readonly clock: Clock;
  /** Starts a timer that does not keep the application from being stable. Returns its cancel. */
  after(ms: number, callback: () => void): () => void;
  /** The same, again and again. A test's fake timers would never drain a chain of `after`. */
  every(ms: number, callback: () => void): () => void;
  /** Keeps the application unstable until the returned function is called. */
  hold(): () => void;
  /** Tells the application's `ErrorHandler` of a fault that has no caller to go to. */
  report(error: unknown): void;
}
