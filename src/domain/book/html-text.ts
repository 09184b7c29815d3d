import { createRequire } from 'node:module';
import { withoutNonXmlCharacters } from '../text.js';

type Convert = (html: string) => string;

const HEADINGS = ['h1', 'h2', 'h3', 'h4', 'h5', 'h6'];
const LINE = { leadingLineBreaks: 1, trailingLineBreaks: 1 };
/** The words are kept as they were written, with no wrapping, capitals or ruling added. */
const OPTIONS = {
  wordwrap: false,
  // The library recurses, so deeper markup could overflow the stack.
  limits: { maxDepth: 200 },
  selectors: [
    { selector: 'a', options: { hideLinkHrefIfSameAsText: true } },
    ...HEADINGS.map((selector) => ({ selector, options: { uppercase: false } })),
    ...['blockquote', 'hr', 'table', 'tr'].map((selector) => ({ selector, format: 'block', options: LINE })),
    ...['td', 'th'].map((selector) => ({ selector, format: 'inlineSurround', options: { suffix: ' ' } })),
    ...['img', 'title'].map((selector) => ({ selector, format: 'skip' })),
  ],
};
/** Deeply nested lists indent each line so far that the text could be many times as long as its HTML. */
const MAX_TEXT_LENGTH = 2 ** 16;

let convert: Convert | undefined;

/** The library is loaded on first use, since most commands never need it. */
export function textOfHtml(html: string): string {
  convert ??= (createRequire(__filename)('html-to-text') as { compile(options: object): Convert }).compile(OPTIONS);
  // A character reference can name what XML cannot carry.
  return withoutNonXmlCharacters(convert(html).slice(0, MAX_TEXT_LENGTH));
}
