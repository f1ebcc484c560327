import { ListError } from '../model/list-error';

let loading: Promise<typeof import('./walker')> | undefined;

/** After a failure, the next call tries again. */
export function loadWalker(): Promise<typeof import('./walker')> {
  return (loading ??= import('./walker').catch((cause: unknown) => {
    loading = undefined;
    throw new ListError('network', 'The code that reads pages could not be loaded.', { cause });
  }));
}
