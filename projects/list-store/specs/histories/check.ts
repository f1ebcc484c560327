import { ApplicationRef } from '@angular/core';
import { TestBed } from '@angular/core/testing';

export function check(isKept: boolean, promise: string, ...facts: unknown[]) {
  if (!isKept) throw new Error(`${promise}: ${facts.map((it) => JSON.stringify(it)).join(' / ')}`);
}

export function isResting() {
  let isStable = false;
  TestBed.tick();
  TestBed.inject(ApplicationRef)
    .isStable.subscribe((it) => (isStable = it))
    .unsubscribe();
  return isStable;
}
