import { readFileSync } from 'node:fs';

export interface CodeBlock {
  readonly language: string;
  /** The page's line that holds the first line of code, from 1. */
  readonly line: number;
  readonly code: string;
}

export interface MarkdownPage {
  readonly path: string;
  readonly blocks: readonly CodeBlock[];
  /** The page's lines, with those of code blocks left empty. */
  readonly prose: readonly string[];
}

export function readPage(path: string): MarkdownPage {
  const lines = readFileSync(path, 'utf8').split(/\r?\n/);
  const prose = [...lines];
  const blocks: CodeBlock[] = [];
  for (let start = 0; start < lines.length; start++) {
    const opening = /^([\s>]*)(`{3,}|~{3,})\s*([\w-]*)[^`]*$/.exec(lines[start] ?? '');
    if (!opening) continue;
    const [, indent = '', fence = '', language = ''] = opening;
    const closing = new RegExp(`^[\\s>]*${fence}+\\s*$`);
    const end = lines.findIndex((text, index) => index > start && closing.test(text));
    if (end < 0) throw new Error(`${path}:${start + 1}: This code block is never closed.`);
    const code = lines.slice(start + 1, end).map((text) => `${text.slice(indent.length)}\n`);
    blocks.push({ language, line: start + 2, code: code.join('') });
    prose.fill('', start, end + 1);
    start = end;
  }
  return { path, blocks, prose };
}

/** The file that a block's first line names, as in `// src/app/posts.ts`. */
export function fileOf({ code }: CodeBlock): string | undefined {
  return /^\/\/ (src\/app\/[\w.-]+\.ts)\n/.exec(code)?.[1];
}
