/** `AbortSignal.any` is missing from the oldest browsers that Angular supports. Abort it when done, to leave no listener. */
export function controllerFollowing(...causes: (AbortSignal | undefined)[]): AbortController {
  const controller = new AbortController();
  const { signal } = controller;
  for (const cause of causes) {
    if (cause?.aborted) controller.abort(cause.reason);
    cause?.addEventListener('abort', () => controller.abort(cause.reason), { signal });
  }
  return controller;
}
