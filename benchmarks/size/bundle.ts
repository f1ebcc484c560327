import { readdirSync, readFileSync } from 'node:fs';
import { SourceMap, type SourceMapPayload } from 'node:module';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';

interface Stretch {
  readonly source: string;
  text: string;
}

/** An application's built scripts, cut up by the source file that each stretch came from. */
export class Bundle {
  private readonly stretches: Stretch[];
  readonly gzipped: number;

  constructor(folder: string) {
    this.stretches = readdirSync(folder)
      .filter((name) => name.endsWith('.js'))
      .flatMap((name) => stretchesOf(join(folder, name)));
    this.gzipped = gzippedSize(this.stretches);
  }

  sources(pattern: RegExp): string[] {
    const all = new Set(this.stretches.map(({ source }) => source));
    return [...all].filter((source) => pattern.test(source));
  }

  /** By how many bytes the gzipped scripts shrink when these sources' code is cut out. */
  shareOf(sources: readonly string[]): number {
    const cut = new Set(sources);
    return this.gzipped - gzippedSize(this.stretches.filter(({ source }) => !cut.has(source)));
  }
}

function stretchesOf(script: string): Stretch[] {
  const map = new SourceMap(JSON.parse(readFileSync(`${script}.map`, 'utf8')) as SourceMapPayload);
  const stretches: Stretch[] = [];
  for (const [line, text] of readFileSync(script, 'utf8')
    .split(/(?<=\n)/)
    .entries()) {
    for (let column = 0; column < text.length; column++) {
      const entry = map.findEntry(line, column);
      const source = 'originalSource' in entry ? entry.originalSource : '';
      const last = stretches.at(-1);
      if (last?.source === source) last.text += text.charAt(column);
      else stretches.push({ source, text: text.charAt(column) });
    }
  }
  return stretches;
}

function gzippedSize(stretches: readonly Stretch[]): number {
  return gzipSync(stretches.map(({ text }) => text).join(''), { level: 9 }).length;
}
