import { readFileSync, writeFileSync } from 'node:fs';

export const RESULTS_PAGE = 'docs/performance.md';

function sectionOf(name: string): RegExp {
  return new RegExp(`(?<=<!-- ${name} -->\\n)[^]*(?=<!-- end of ${name} -->)`);
}

export function checkSections(names: readonly string[]): void {
  const page = readFileSync(RESULTS_PAGE, 'utf8');
  const lost = names.find((name) => !sectionOf(name).test(page));
  if (lost !== undefined) {
    throw new Error(`Put <!-- ${lost} --> and <!-- end of ${lost} --> back in ${RESULTS_PAGE}.`);
  }
}

export function writeSection(name: string, markdown: string): void {
  const page = readFileSync(RESULTS_PAGE, 'utf8');
  writeFileSync(
    RESULTS_PAGE,
    page.replace(sectionOf(name), () => `\n${markdown}\n\n`),
  );
}
