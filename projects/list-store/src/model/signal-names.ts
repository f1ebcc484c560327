import { isSignal } from '@angular/core';
import { SIGNAL } from '@angular/core/primitives/signals';

/** Gives each of an object's signals a `debugName` for Angular DevTools, such as `list.state`. In development only. */
export function nameSignals(owner: string, face: object): void {
  for (const [name, value] of Object.entries(face)) {
    if (isSignal(value)) (value[SIGNAL] as { debugName?: string }).debugName = `${owner}.${name}`;
  }
}
