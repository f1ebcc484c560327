import { GENERAL_SENTENCES } from './general-sentences';
import { Random } from './random';
import { TOPICS } from './topics';

export interface Subject {
  readonly name: string;
  /** Everything a post on this subject can say. */
  readonly sentences: readonly string[];
}

const SUBJECTS: readonly Subject[] = TOPICS.flatMap(({ subjects, sentences }) =>
  subjects.split(', ').map((name) => ({
    name,
    sentences: [...sentences, ...GENERAL_SENTENCES].map((text) => text.replace('{subject}', name)),
  })),
);

export function subjectOf(id: number): Subject {
  return new Random(id, 'subject').pick(SUBJECTS);
}
