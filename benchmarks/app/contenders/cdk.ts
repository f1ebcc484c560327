import { ArrayView } from '../views/array-view';
import { inMemory } from './in-memory';

/** The floor for scrolling: it measures nothing, and reuses its views. */
export const contender = inMemory(ArrayView);
