import { fold } from '../posts/fold';
import { Random } from './random';
import { type Subject, subjectOf } from './subjects';

const MIN_SENTENCES = 16;

export function seedContent(id: number): { content: string; excerpt: string } {
  const pool = subjectOf(id).sentences;
  const sentences = chooseSentences(id, pool.length).map((index) => pool[index]);
  const random = new Random(id, 'layout');

  // An empty excerpt is rendered as the first 55 words of the content.
  const excerpt = sentences.slice(0, random.below(4)).join(' ');
  const paragraphs: string[] = [];
  while (sentences.length > 0) paragraphs.push(sentences.splice(0, 3 + random.below(3)).join(' '));
  return { excerpt, content: paragraphs.join('\n\n') };
}

/** Searches each subject's sentences once, which spares building the text of every post. */
export function createContentMatcher(foldedTerm: string): (id: number) => boolean {
  const hitsBySubject = new Map<Subject, boolean[]>();
  return (id) => {
    const subject = subjectOf(id);
    const hits =
      hitsBySubject.get(subject) ??
      subject.sentences.map((sentence) => fold(sentence).includes(foldedTerm));
    hitsBySubject.set(subject, hits);
    return hits.includes(true) && chooseSentences(id, hits.length).some((index) => hits[index]);
  };
}

/** Distinct indexes into a pool of sentences. Most posts are short, and a few use nearly all. */
function chooseSentences(id: number, poolSize: number): number[] {
  const random = new Random(id, 'body');
  const count = MIN_SENTENCES + Math.floor(random.fraction() ** 2 * (poolSize - MIN_SENTENCES));
  // A stride with no factor in common with the size visits each index at most once.
  let stride = 1 + random.below(poolSize - 1);
  while (greatestCommonDivisor(stride, poolSize) > 1) stride++;
  const indexes: number[] = [];
  for (let index = random.below(poolSize); indexes.length < count; index += stride) {
    indexes.push(index % poolSize);
  }
  return indexes;
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}
