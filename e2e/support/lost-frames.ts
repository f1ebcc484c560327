import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { expect, test, type TestInfo } from '@playwright/test';

/** Only a `NoFramesError`, which is the browser's fault, gets a second try. */
export function retryOnLostFrames(): void {
  test.describe.configure({ retries: 1 });

  test.beforeEach(() => {
    const info = test.info();
    const mayRun = info.retry === 0 || existsSync(markerOf(info));
    expect(mayRun, 'The first try failed for a reason other than lost frames.').toBe(true);
  });

  test.afterEach(() => {
    const info = test.info();
    if (info.error?.message?.includes('stopped drawing')) writeFileSync(markerOf(info), '');
  });
}

/** A retry runs in a new process, so the first try leaves a file for it. */
function markerOf({ project, testId }: TestInfo): string {
  return join(project.outputDir, `${testId}.lost-frames`);
}
