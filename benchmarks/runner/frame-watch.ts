import type { Page } from '@playwright/test';

const FRAME_LIMIT_MS = 15_000;

/** Now and then a window gets no more frames, while its scripts run on. The cause is not known. */
export class NoFramesError extends Error {
  constructor() {
    super(`The browser drew no frame for ${FRAME_LIMIT_MS / 1000} seconds.`);
  }
}

/** Rejects if the page gets no frames. It first looks long after any timed step would have ended. */
export function watchFrames(page: Page, signal: AbortSignal): Promise<never> {
  return new Promise((_, reject) => {
    const look = async () => {
      const hasFrame = await page.evaluate(
        (limit) =>
          new Promise((resolve) => {
            requestAnimationFrame(() => resolve(true));
            setTimeout(() => resolve(false), limit);
          }),
        FRAME_LIMIT_MS,
      );
      if (!hasFrame) reject(new NoFramesError());
    };
    const timer = setInterval(() => void look().catch(reject), FRAME_LIMIT_MS);
    signal.addEventListener('abort', () => clearInterval(timer));
  });
}
