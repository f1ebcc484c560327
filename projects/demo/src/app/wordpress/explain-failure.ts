import { ListError, type ListErrorType } from 'ngx-list-store';

/** A `ListError`'s own message is for developers. */
const WORDS: Partial<Record<ListErrorType, string>> = {
  network: 'The site cannot be reached.',
  timeout: 'The site took too long.',
  permission: 'Sign in again on the Site page.',
  'not-found': 'The site no longer has it.',
  storage: 'This browser cannot store it.',
};

/** A sentence for the user. */
export function explainFailure(error: unknown): string {
  const reply: unknown = error instanceof ListError ? error.cause : error;
  const { status, error: body } = (reply ?? {}) as { status?: number; error?: unknown };
  const { message } = (body ?? {}) as { message?: unknown };
  if (status === 0) return 'The site cannot be reached.';
  if (status && typeof message === 'string') return message;
  if (error instanceof ListError) return WORDS[error.type] ?? 'That is not possible just now.';
  return error instanceof Error ? error.message : `The site answered with status ${status ?? 0}.`;
}
