/** What the engine needs from the framework around it. */
export interface Runtime {
  /** The time in ms, never the same twice, so that it also orders events. */
  stamp(): number;
  /** Starts a timer that does not keep the application from being stable. Returns its cancel. */
  after(ms: number, callback: () => void): () => void;
  /** Keeps the application unstable until the returned function is called. */
  hold(): () => void;
}
