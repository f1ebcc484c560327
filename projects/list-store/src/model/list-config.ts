import { advised } from './development';

export interface ListConfig {
  /** Ids asked for per request. Default 60. `PageRequest.limit` never exceeds it. */
  readonly networkPageSize: number;
  /** Rows loaded before anyone has called `setRange`. Default 20. */
  readonly initialLoadSize: number;
  /** Rows kept loaded on each side of the range. Default 30. */
  readonly prefetchDistance: number;
  /** A list older than this (ms) refreshes on open, on window focus and on reconnect. Default 30,000. */
  readonly staleTime: number;
  /** A request with no answer after this long (ms) fails. Default 30,000. */
  readonly timeout: number;
  /** Automatic repeats, with backoff, of a request that failed for a passing reason. Default 2. */
  readonly retries: number;
  /**
   * Ids that each page reads again, to prove that it joins the last. Default 5. With 0 the store
   * trusts the server: each request asks for the next offset or page, once, and gaps are possible.
   */
  readonly overlap?: number;
}

export const MAX_IDS_PER_LIST = 2_000_000;

/** Browsers fire a longer timer at once. */
export const LONGEST_TIMER = 2 ** 31 - 1;

const DEFAULTS: ListConfig = {
  networkPageSize: 60,
  initialLoadSize: 20,
  prefetchDistance: 30,
  staleTime: 30_000,
  timeout: 30_000,
  retries: 2,
};

const BOUNDS: Record<keyof ListConfig, readonly [min: number, max: number]> = {
  networkPageSize: [1, 100_000],
  initialLoadSize: [0, 100_000],
  prefetchDistance: [0, 100_000],
  staleTime: [0, Infinity],
  timeout: [1, LONGEST_TIMER],
  retries: [0, 100],
  overlap: [0, 100_000],
};

/** Later layers win. Throws on an unknown name or a value out of bounds. */
export function resolveConfig(...layers: (Partial<ListConfig> | undefined)[]): ListConfig {
  const config: { -readonly [Name in keyof ListConfig]: number } = { ...DEFAULTS };
  for (const layer of layers) {
    for (const [name, value] of Object.entries<number | undefined>(layer ?? {})) {
      if (!isConfigName(name)) {
        throw new TypeError(
          advised(
            `"${name}" is not a list option.`,
            ngDevMode && `Use one of: ${Object.keys(BOUNDS).join(', ')}.`,
          ),
        );
      }
      if (value !== undefined) config[name] = checkBounds(name, value, ...BOUNDS[name]);
    }
  }
  return config;
}

export function checkBounds(name: string, value: number, min: number, max: number): number {
  if ((Number.isInteger(value) || value === Infinity) && value >= min && value <= max) return value;
  const shown = typeof value === 'number' ? value : JSON.stringify(value);
  throw new RangeError(
    advised(`${name} is ${shown}.`, ngDevMode && `Use a whole number from ${min} to ${max}.`),
  );
}

function isConfigName(name: string): name is keyof ListConfig {
  return Object.hasOwn(BOUNDS, name);
}
