import { elementsOf, type XmlElement } from './element.js';

/** Where an element lies in its text, as offsets. Its content is empty if it has no end tag. */
export interface Span {
  readonly start: number;
  readonly contentStart: number;
  contentEnd: number;
  end: number;
}

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

const MARKUP = /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|<(\/?)[^>"']*(?:(?:"[^"]*"|'[^']*')[^>"']*)*>/g;

/** Finds each element in the well-formed text that it was parsed from. libxml2 keeps only its line. */
export function spansOf(text: string, root: XmlElement): Map<XmlElement, Span> {
  const spans = new Map<XmlElement, Span>();
  const elements = elementsOf(root);
  const open: Span[] = [];
  for (const { 0: tag, 1: slash, index } of text.matchAll(MARKUP)) {
    const end = index + tag.length;
    if (slash === '/') Object.assign(open.pop() ?? {}, { contentEnd: index, end });
    if (slash !== '') continue;
    const span = { start: index, contentStart: end, contentEnd: end, end };
    spans.set(elements.next().value as XmlElement, span);
    if (!tag.endsWith('/>')) open.push(span);
  }
  return spans;
}

/** An edit that lies within an earlier one is dropped. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = '';
  let done = 0;
  for (const edit of edits.toSorted((left, right) => left.start - right.start)) {
    if (edit.start < done) continue;
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}
