import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

const importsByFile = new Map();

function targetOf(file, specifier) {
  const target = resolve(dirname(file), `${specifier}.ts`);
  return specifier.startsWith('.') && existsSync(target) ? target : undefined;
}

function importsOf(file) {
  if (!importsByFile.has(file)) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'));
    importsByFile.set(
      file,
      importedFiles.flatMap(({ fileName }) => targetOf(file, fileName) ?? []),
    );
  }
  return importsByFile.get(file);
}

function wayBetween(from, to, seen = new Set()) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of importsOf(from)) {
    const rest = wayBetween(next, to, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

/** Unlike `import/no-cycle`, it counts imports of types too. */
export const noImportCircle = {
  meta: { type: 'problem' },
  create(context) {
    const file = context.physicalFilename;
    const check = ({ source }) => {
      const target = source && targetOf(file, source.value);
      const way = target && wayBetween(target, file);
      if (!way) return;
      const names = way.map((it) => relative(dirname(file), it)).join(' → ');
      context.report({ node: source, message: `This import leads back here: ${names}.` });
    };
    return { ImportDeclaration: check, ExportNamedDeclaration: check, ExportAllDeclaration: check };
  },
};
