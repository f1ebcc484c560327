/** The words of some HTML, with a blank line between paragraphs. */
export function htmlToText(html: string, document: Document): string {
  // A template's content is inert: it runs no script and loads no image.
  const template = document.createElement('template');
  template.innerHTML = html;
  const { content } = template;
  for (const code of Array.from(content.querySelectorAll('script, style'))) code.remove();
  return content.textContent.trim().replace(/\s*\n\s*/g, '\n\n');
}

/** WordPress reads what it is sent as HTML. */
export function textToHtml(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}
