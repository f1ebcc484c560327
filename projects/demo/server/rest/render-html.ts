const EXCERPT_WORDS = 55;
const TAG = /(<[^<>]*>)/g;

/** Like WordPress for an administrator's text: tags pass through, and punctuation is prettified. */
export function renderInline(raw: string): string {
  return raw
    .split(TAG)
    .map((part, index) => (index % 2 === 0 ? texturize(part) : part))
    .join('');
}

export function renderParagraphs(raw: string): string {
  return raw
    .split(/\n{2,}/)
    .map((block) => renderInline(block.trim()))
    .filter((block) => block !== '')
    .map((block) => (/^<(p|h\d|ul|ol|div)\b/.test(block) ? `${block}\n` : `<p>${block}</p>\n`))
    .join('');
}

/** The author's excerpt if there is one, or else the start of the content. */
export function renderExcerpt(excerpt: string, content: string): string {
  if (excerpt !== '') return renderParagraphs(excerpt);
  const words = content.replace(TAG, '').trim().split(/\s+/);
  const more = words.length > EXCERPT_WORDS ? ' [&hellip;]' : '';
  return renderParagraphs(words.slice(0, EXCERPT_WORDS).join(' ') + more);
}

function texturize(text: string): string {
  return text
    .replace(/&(?!#?\w+;)/g, '&#038;')
    .replace(/(?<=^|[\s(])"(?=\S)/g, '&#8220;')
    .replaceAll('"', '&#8221;')
    .replace(/(?<=^|[\s(])'(?=\S)/g, '&#8216;')
    .replaceAll("'", '&#8217;')
    .replaceAll('...', '&#8230;')
    .replaceAll(' - ', ' &#8211; ');
}
