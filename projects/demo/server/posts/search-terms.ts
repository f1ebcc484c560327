import { fold } from './fold';

const MAX_TERMS = 9;
const STOPWORDS = new Set(
  (
    'about an are as at be by com for from how in is it of on or that the this to was what when ' +
    'where who will with www'
  ).split(' '),
);

export interface SearchTerm {
  /** Already folded. */
  readonly text: string;
  /** The term had a leading `-`, so a post must not contain it. */
  readonly excluded: boolean;
}

/** Splits a search as WordPress does: into words and quoted phrases, less the trivial ones. */
export function parseSearchTerms(search: string): SearchTerm[] {
  if (search === '') return [];
  const whole = fold(search);
  const terms = (whole.match(/"[^"]*"?|[^\s",+]+/g) ?? [])
    .map((term) => term.replace(/^["']+|["']+$/g, ''))
    .filter((term) => !/^[a-z-]?$/.test(term) && !STOPWORDS.has(term));
  return (terms.length === 0 || terms.length > MAX_TERMS ? [whole] : terms).map((term) => {
    const excluded = term.startsWith('-');
    return { text: excluded ? term.slice(1) : term, excluded };
  });
}
