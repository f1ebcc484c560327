import { ListError } from '../model/list-error';
import type { Walker } from './walker';

/** Set once its chunk has loaded. */
export let LoadedWalker: typeof Walker | undefined;

export async function loadWalker(): Promise<typeof Walker> {
  try {
    return (LoadedWalker = (await import('./walker')).Walker);
  } catch (cause) {
    throw new ListError('network', 'The code that reads pages could not be loaded.', { cause });
  }
}
