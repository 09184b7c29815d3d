const REFERENCES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

// eslint-disable-next-line no-control-regex -- XML cannot hold these at all
const SPECIAL_CHARACTER = /[&<>"\x00-\x1F\uFFFE\uFFFF]/;
const EVERY_SPECIAL_CHARACTER = new RegExp(SPECIAL_CHARACTER, 'g');

/** Escapes text for an element or a double-quoted attribute, so that a parser gives the same characters back. */
export function escapeXml(text: string): string {
  return SPECIAL_CHARACTER.test(text)
    ? text.replace(EVERY_SPECIAL_CHARACTER, (character) => REFERENCES[character] ?? '\uFFFD')
    : text;
}

/** How many bytes escaping adds to each ASCII character. */
const GROWTH = Uint8Array.from(
  { length: 128 },
  (_, code) => Buffer.byteLength(escapeXml(String.fromCharCode(code))) - 1,
);

/** The length of `escapeXml(text)` in UTF-8. */
export function escapedBytes(text: string): number {
  let bytes = Buffer.byteLength(text);
  if (SPECIAL_CHARACTER.test(text))
    for (let index = 0; index < text.length; index++) bytes += GROWTH[text.charCodeAt(index)] ?? 0;
  return bytes;
}
