/** Goes to the error stream, so that the output is Markdown and nothing else. */
export function progress(message: string): void {
  const clock = new Date(performance.now()).toISOString().slice(14, 19);
  console.error(`[${clock}] ${message}`);
}
