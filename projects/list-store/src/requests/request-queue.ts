/** Most urgent first. */
const URGENCIES = ['items', 'page on screen', 'first page', 'further page', 'background'] as const;

export type Urgency = (typeof URGENCIES)[number];

/** A little over a browser's six connections, so that no request's timeout runs long in its queue. */
const MAX_UNDER_WAY = 8;

export interface Turn {
  /** Undefined if the request may go at once. */
  readonly ready: Promise<void> | undefined;
  /** Call it when the request has ended, or is no longer wanted. */
  leave(): void;
}

/** Bounds the reads that one store has under way. */
export class RequestQueue {
  readonly #underWay = new Set<object>();
  readonly #waiting = new Map(URGENCIES.map((it) => [it, new Set<() => void>()]));

  get isFull(): boolean {
    return this.#underWay.size >= MAX_UNDER_WAY;
  }

  join(urgency: Urgency): Turn {
    const line = this.#waiting.get(urgency);
    const mustWait = this.isFull;
    let start: () => void;
    const ready = new Promise<void>((resolve) => {
      start = () => {
        line?.delete(start);
        this.#underWay.add(start);
        resolve();
      };
      if (mustWait) line?.add(start);
      else start();
    });
    const leave = () => {
      line?.delete(start);
      if (!this.#underWay.delete(start)) return;
      const [next] = [...this.#waiting.values()].find(({ size }) => size > 0) ?? [];
      next?.();
    };
    return { ready: mustWait ? ready : undefined, leave };
  }
}
