/** A tag, a CDATA section, or a comment or processing instruction, by its offsets. */
export interface Markup {
  readonly kind: 'start' | 'end' | 'empty' | 'cdata' | 'other';
  readonly start: number;
  readonly end: number;
  /** A tag's name, with its prefix. */
  readonly name: string;
}

export const CDATA = { kind: 'cdata', open: '<![CDATA[', close: ']]>' } as const;
const SECTIONS = [
  CDATA,
  { kind: 'other', open: '<!--', close: '-->' },
  { kind: 'other', open: '<?', close: '?>' },
] as const;

const MAX_NAME_BYTES = 256;
const [LESS_THAN, GREATER_THAN, SLASH, QUOTE, APOSTROPHE] = [0x3c, 0x3e, 0x2f, 0x22, 0x27];

export const localNameOf = (name = ''): string => name.slice(name.indexOf(':') + 1);

function markupAt(bytes: Buffer, start: number): Markup | undefined {
  const text = bytes.toString('latin1', start, start + MAX_NAME_BYTES);
  const section = SECTIONS.find(({ open }) => text.startsWith(open));
  if (section) {
    const close = bytes.indexOf(section.close, start + section.open.length);
    return close < 0 ? undefined : { kind: section.kind, start, end: close + section.close.length, name: '' };
  }
  const [, slash, name = ''] = /^<(\/?)([^ \t\r\n/>]*)/.exec(text) ?? [];
  let quote: number | undefined;
  for (let offset = start; offset < bytes.length; offset++) {
    const byte = bytes[offset];
    if (quote !== undefined) quote = byte === quote ? undefined : quote;
    else if (byte === QUOTE || byte === APOSTROPHE) quote = byte;
    else if (byte === GREATER_THAN) {
      const opening = bytes[offset - 1] === SLASH ? 'empty' : 'start';
      return { kind: slash ? 'end' : opening, start, end: offset + 1, name };
    }
  }
  return undefined;
}

/**
 * Finds the markup in XML that is too large to parse, or is cut short. It checks nothing, so a parser must confirm
 * whatever is concluded from it.
 */
export function* markupIn(bytes: Buffer): Generator<Markup> {
  for (let start = bytes.indexOf(LESS_THAN); start >= 0;) {
    const markup = markupAt(bytes, start);
    if (!markup) return;
    yield markup;
    start = bytes.indexOf(LESS_THAN, markup.end);
  }
}
