import { ListError } from 'ngx-list-store';

/** A sentence for the user. */
export function explainFailure(error: unknown): string {
  const reply: unknown = error instanceof ListError ? error.cause : error;
  const { status, error: body } = (reply ?? {}) as { status?: number; error?: unknown };
  const { message } = (body ?? {}) as { message?: unknown };
  if (status === 0) return 'The site cannot be reached.';
  if (status && typeof message === 'string') return message;
  return error instanceof Error ? error.message : `The site answered with status ${status ?? 0}.`;
}
