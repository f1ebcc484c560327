// Compiles the docs' TypeScript samples and follows their relative links.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

import { checkLinks } from './check-links';
import { compileSamples } from './compile-samples';
import { readPage } from './markdown-page';

const guide = existsSync('docs') ? readdirSync('docs', { recursive: true, encoding: 'utf8' }) : [];
const pages = [...readdirSync('.'), ...guide.map((name) => join('docs', name))]
  .filter((path) => path.endsWith('.md'))
  .map(readPage);

const { count, errors } = compileSamples(pages);
const index = readPage('llms.txt');
const unlisted = pages
  .filter(({ path }) => path.startsWith('docs') && !index.prose.join().includes(`(${path})`))
  .map(({ path }) => `llms.txt does not point to ${path}.`);
const problems = [...errors, ...[...pages, index].flatMap(checkLinks), ...unlisted];
for (const problem of problems) console.error(problem);
console.log(`Pages: ${pages.length}. Samples: ${count}. Problems: ${problems.length}.`);
if (problems.length > 0) process.exitCode = 1;
