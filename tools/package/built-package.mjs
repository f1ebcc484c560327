import { existsSync, readFileSync } from 'node:fs';

export const DIST = 'dist/list-store';

/** The manifest that `npm run build` wrote. */
export function readBuiltManifest() {
  const path = `${DIST}/package.json`;
  if (!existsSync(path)) throw new Error(`${path} is missing. Run "npm run build" first.`);
  return JSON.parse(readFileSync(path, 'utf8'));
}
