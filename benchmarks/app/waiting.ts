import { createWatch } from '@angular/core/primitives/signals';

const FRAMES_LIMIT_MS = 30_000;

/** Resolves a microtask after the signals make it true. An effect would wait for a render. */
export function until(condition: () => boolean): Promise<void> {
  return new Promise((resolve) => {
    const watch = createWatch(
      () => {
        if (!condition()) return;
        resolve();
        queueMicrotask(() => watch.destroy());
      },
      () => queueMicrotask(() => watch.run()),
      true,
    );
    watch.notify();
  });
}

/** Resolves a microtask after a change to the document makes it true. */
export function untilRendered(condition: () => boolean): Promise<void> {
  return new Promise((resolve) => {
    const check = () => {
      if (!condition()) return;
      observer.disconnect();
      resolve();
    };
    const observer = new MutationObserver(check);
    observer.observe(document.body, { subtree: true, childList: true, characterData: true });
    check();
  });
}

export function nextFrame(): Promise<number> {
  return new Promise((resolve) => requestAnimationFrame(resolve));
}

/** Tries once a frame until there is a result. */
export async function untilFrame<T>(attempt: () => T | undefined, what: string): Promise<T> {
  const deadline = performance.now() + FRAMES_LIMIT_MS;
  while ((await nextFrame()) < deadline) {
    const result = attempt();
    if (result !== undefined) return result;
  }
  throw new Error(`It never showed ${what}.`);
}

export function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

export function resultOf<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error('IndexedDB failed.'));
  });
}
