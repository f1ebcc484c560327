import { computed } from '@angular/core';
import type { RemoteId } from '../../src/model/remote-id';
import { errorOf } from './failure';
import type { AnyWrite } from './outbox-api';
import { shownDataOf, type Write } from './write';
import type { WriteQueue } from './write-queue';

const WORST_FIRST = ['refused', 'sending', 'waiting'] as const;

/** The writes as the application sees them. */
export class PendingWrites {
  readonly #views = new WeakMap<Write, AnyWrite>();

  readonly all = computed(() => {
    const { changes, stored, unstored } = this.queue;
    changes.track();
    return [...stored.values(), ...unstored.values()].map((write) => this.#viewOf(write));
  });

  constructor(private readonly queue: WriteQueue) {}

  /** Tracked. */
  stateOf(id: RemoteId): AnyWrite['state'] | undefined {
    this.queue.changes.track();
    const states = this.queue.allOf(this.queue.resolve(id)).map(stateOf);
    return WORST_FIRST.find((state) => states.includes(state));
  }

  #viewOf(write: Write): AnyWrite {
    let view = this.#views.get(write);
    if (!view) {
      const { key, kind, id, failure } = write;
      const data = shownDataOf(write);
      view = { key, kind, id, data, state: stateOf(write), error: failure && errorOf(failure) };
      this.#views.set(write, view);
    }
    return view;
  }
}

function stateOf({ claim, isRefused }: Write): AnyWrite['state'] {
  if (claim) return 'sending';
  return isRefused ? 'refused' : 'waiting';
}
