import { HttpError } from './http-error';
import { ALL_OFF, type Switches } from './switches';

const MAX_LATENCY_MS = 60_000;

/** Returns `current` with the changes applied, or throws if any of them is invalid. */
export function mergeSwitches(current: Switches, changes: Record<string, unknown>): Switches {
  const merged = { ...current };
  for (const [name, value] of Object.entries(changes)) {
    switch (name) {
      case 'latency':
        merged[name] = numberUpTo(MAX_LATENCY_MS, name, value);
        break;
      case 'failureRate':
        merged[name] = numberUpTo(1, name, value);
        break;
      case 'offline':
      case 'loseReplies':
      case 'churn':
        if (typeof value !== 'boolean') throw invalid(name, 'true or false', value);
        merged[name] = value;
        break;
      default:
        throw invalid('A switch', `one of ${Object.keys(ALL_OFF).join(', ')}`, name);
    }
  }
  return merged;
}

function numberUpTo(max: number, name: string, value: unknown): number {
  if (typeof value === 'number' && value >= 0 && value <= max) return value;
  throw invalid(name, `a number from 0 to ${String(max)}`, value);
}

function invalid(name: string, expected: string, value: unknown): HttpError {
  const message = `${name} must be ${expected}, but is ${JSON.stringify(value)}.`;
  return new HttpError(400, 'invalid_switch', message);
}
