import { ApplicationRef } from '@angular/core';
import { TestBed } from '@angular/core/testing';

const { port1, port2 } = new MessageChannel();
const waiting: (() => void)[] = [];
port1.onmessage = () => waiting.shift()!();

/** Unlike a timer, it is neither throttled nor mocked. */
export function nextTask() {
  port2.postMessage(null);
  return new Promise<void>((resolve) => waiting.push(resolve));
}

export async function until(condition: () => unknown) {
  const deadline = performance.now() + 30_000;
  while (!(await condition())) {
    if (performance.now() > deadline) throw new Error(`Never came true: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve));
  }
}

/** Resolves when nothing is loading. */
export async function stable() {
  await nextTask();
  await TestBed.inject(ApplicationRef).whenStable();
}

export function deferred<T = any>() {
  let resolve!: (value?: T) => void;
  let reject!: (error: unknown) => void;
  const promise = new Promise<any>((...ends) => ([resolve, reject] = ends));
  return { promise, resolve, reject };
}
