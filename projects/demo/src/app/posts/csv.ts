/** One line of a CSV file. A spreadsheet would run a cell that starts like a formula, so that gets an apostrophe. */
export function csvLine(cells: readonly (string | number)[]): string {
  const quoted = (text: string) =>
    `"${text.replace(/^(?=\s*[=+\-@]|[\t\r\n])/, "'").replaceAll('"', '""')}"`;
  return `${cells.map((cell) => (typeof cell === 'string' ? quoted(cell) : cell)).join()}\r\n`;
}
