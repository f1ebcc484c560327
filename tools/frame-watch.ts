import type { Page } from '@playwright/test';

/** The first look comes long after any timed step would have ended. */
const LOOK_EVERY_MS = 15_000;
const FRAME_LIMIT_MS = 30_000;

/** A race in Chromium can stop a window for good. CONTRIBUTING.md describes it. */
export class NoFramesError extends Error {
  constructor() {
    super(`The browser has stopped drawing: no frame came for ${FRAME_LIMIT_MS / 1000} seconds.`);
  }
}

/** Settles as `work` does, unless the page stops getting frames first. */
export async function whileDrawing<T>(page: Page, work: Promise<T>): Promise<T> {
  let looks: NodeJS.Timeout | undefined;
  let limit: NodeJS.Timeout | undefined;
  const stall = new Promise<never>((_, reject) => {
    looks = setInterval(() => {
      if (limit) return;
      // The page cannot keep this time itself, as its main thread may be waiting for the frame.
      limit = setTimeout(() => reject(new NoFramesError()), FRAME_LIMIT_MS);
      page
        .evaluate(() => new Promise(requestAnimationFrame))
        .then(() => {
          clearTimeout(limit);
          limit = undefined;
        }, reject);
    }, LOOK_EVERY_MS);
  });
  try {
    return await Promise.race([work, stall]);
  } finally {
    clearInterval(looks);
    clearTimeout(limit);
  }
}
