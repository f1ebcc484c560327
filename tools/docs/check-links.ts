import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unescape } from 'node:querystring';

import { type MarkdownPage, readPage } from './markdown-page';

/** Inline links and images, link definitions, and HTML attributes. */
const LINK = /\]\(<([^>]+)>|\]\(([^)\s]+)|^\s*\[[^^\]]+\]:\s*(\S+)|\b(?:href|src)="([^"]+)"/g;
const ABSOLUTE_URL = /^(?:[a-z][a-z\d+.-]*:|\/\/)/i;

/** Describes each relative link of `page` that leads to no file or to no heading. */
export function checkLinks(page: MarkdownPage): string[] {
  return page.prose.flatMap((text, index) =>
    [...text.replace(/(`+).*?\1/g, '').matchAll(LINK)].flatMap((match) => {
      const link = match.slice(1).join('');
      const fault = ABSOLUTE_URL.test(link) ? undefined : faultOf(link, page.path);
      return fault ? [`${page.path}:${index + 1}: The link to ${link} is broken: ${fault}.`] : [];
    }),
  );
}

function faultOf(link: string, from: string): string | undefined {
  const [path = '', anchor] = link.split('#').map((part) => unescape(part));
  const target = path ? join(path.startsWith('/') ? '.' : dirname(from), path) : from;
  if (!existsSync(target)) return `there is no ${target}`;
  if (!anchor || !target.endsWith('.md')) return undefined;
  const anchors = anchorsOf(readPage(target));
  return anchors.includes(anchor) ? undefined : `${target} has only #${anchors.join(', #')}`;
}

/** The anchors that GitHub gives to the page's headings. */
function anchorsOf({ prose }: MarkdownPage): string[] {
  const anchors: string[] = [];
  for (const text of prose) {
    const heading = /^#{1,6}\s+(.*\S)/.exec(text)?.[1];
    if (!heading) continue;
    const slug = heading
      .replace(/\]\([^)]*\)/g, '')
      .toLowerCase()
      .replace(/[^\p{L}\p{M}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-');
    let anchor = slug;
    for (let repeat = 1; anchors.includes(anchor); repeat++) anchor = `${slug}-${repeat}`;
    anchors.push(anchor);
  }
  return anchors;
}
