import { createCompilerHost, NgtscProgram, readConfiguration } from '@angular/compiler-cli';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import ts from 'typescript';

import { fileOf, type MarkdownPage } from './markdown-page';

/** Inside the repository, so that the samples' imports find its node_modules. */
const FOLDER = resolve('tmp/doc-samples');
const LANGUAGES = ['ts', 'typescript'];

interface Origin {
  readonly page: string;
  readonly line: number;
}

/**
 * Compiles each TypeScript block as a module of its own, and describes the errors. A block that
 * names its file, as in `// src/app/posts.ts`, is `./posts` to all the others.
 */
export function compileSamples(pages: readonly MarkdownPage[]): {
  count: number;
  errors: string[];
} {
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  const origins = new Map<string, Origin>();
  const errors: string[] = [];
  for (const { path: page, blocks } of pages) {
    for (const block of blocks.filter(({ language }) => LANGUAGES.includes(language))) {
      const name = fileOf(block) ?? `sample-${origins.size}.ts`;
      const file = join(FOLDER, basename(name));
      const other = origins.get(file);
      if (other) {
        errors.push(`${page}:${block.line}: ${other.page}:${other.line} is also named ${name}.`);
      } else {
        origins.set(file, { page, line: block.line });
        writeFileSync(file, block.code);
      }
    }
  }
  errors.push(...diagnose([...origins.keys()]).map((it) => describe(it, origins)));
  return { count: origins.size, errors };
}

function diagnose(files: string[]): ts.Diagnostic[] {
  const { options } = readConfiguration('tsconfig.json', {
    types: ['jasmine'],
    moduleDetection: ts.ModuleDetectionKind.Force,
  });
  const program = new NgtscProgram(files, options, createCompilerHost({ options }));
  // Every kind at once: the compiler's own driver stops at the first kind that has an error.
  return [
    ...program.getTsOptionDiagnostics(),
    ...program.getNgOptionDiagnostics(),
    ...program.getTsSyntacticDiagnostics(),
    ...program.getTsSemanticDiagnostics(),
    ...program.getNgSemanticDiagnostics(),
  ];
}

function describe({ file, start = 0, messageText }: ts.Diagnostic, origins: Map<string, Origin>) {
  const message = ts.flattenDiagnosticMessageText(messageText, '\n');
  if (!file) return message;
  const { page, line } = origins.get(resolve(file.fileName)) ?? { page: file.fileName, line: 1 };
  return `${page}:${line + file.getLineAndCharacterOfPosition(start).line}: ${message}`;
}
