import { HttpErrorResponse } from '@angular/common/http';

/** A sentence for the user. */
export function explainFailure(error: unknown): string {
  if (!(error instanceof HttpErrorResponse)) {
    return error instanceof Error ? error.message : String(error);
  }
  if (error.status === 0) return 'The site cannot be reached.';
  const { message } = (error.error ?? {}) as { message?: unknown };
  return typeof message === 'string' ? message : `The site answered with status ${error.status}.`;
}
