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
const problems = [...errors, ...pages.flatMap(checkLinks)];
for (const problem of problems) console.error(problem);
console.log(`Pages: ${pages.length}. Samples: ${count}. Problems: ${problems.length}.`);
if (problems.length > 0) process.exitCode = 1;
