import type { Signal } from '@angular/core';
import type { ListError } from '../model/list-error';

export interface Downloads<Params> {
  /** Keeps the whole list on this device. Resolves when it is whole. A second call fetches only what has changed. */
  add(params: Params): Promise<void>;
  /** Stops, and lets the list expire like any other. */
  remove(params: Params): Promise<void>;
  readonly all: Signal<readonly Download<Params>[]>;
}

export interface Download<Params> {
  readonly params: Params;
  readonly state: 'waiting' | 'downloading' | 'whole' | 'failed';
  readonly stored: number;
  readonly total: number | undefined;
  /** When it was last found whole. */
  readonly checkedAt: number | undefined;
  readonly error: ListError | undefined;
}
