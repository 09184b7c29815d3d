import fc from 'fast-check';

/** How much longer than in `npm test` to fuzz. `npm run fuzz` sets it. */
export const EFFORT = Number(process.env.FUZZ_EFFORT ?? 1);
export const SEED = Number(process.env.FUZZ_SEED ?? 8689243);

const tokensOf = (text, pattern) => [...text.matchAll(pattern)];
const replace = (text, match, replacement) =>
  match ? text.slice(0, match.index) + replacement + text.slice(match.index + match[0].length) : text;
const pick = (list, at) => list[at % list.length];
const VALUES = /(?<=>)[^<>\n]+(?=<\/)|(?<==")[^"]*(?=")|(?<=[:,;\t])[^:,;\t\n<>"]+$/gm;
const TAGS = /<[^<>]*>/g;
const LINES = /^.*\n/gm;

const HOSTILE = [
  ...[
    '',
    ' ',
    '<',
    '>',
    '&',
    '"',
    "'",
    ',',
    ';',
    ':',
    '=',
    '\\',
    '\n',
    '\r',
    '\0',
    '\xff',
    '\xef\xbb\xbf',
    '\xf0\x9f\x98\x80',
    '\xed\xa0\x80',
  ],
  ...[
    '&amp;',
    '&#0;',
    '&#xD800;',
    '&#xFFFF;',
    '&#x10FFFF;',
    '&nbsp;',
    ']]>',
    '<![CDATA[',
    '<![CDATA[<a/>]]>',
    '<!--',
    '<!-- -->',
    '<?a?>',
    '<!DOCTYPE a>',
  ],
  ...[
    '-1',
    '0',
    '2147483648',
    '1e999',
    'true',
    'null',
    '__proto__',
    'constructor',
    '%s%n',
    "' OR 1=1 --",
    '%',
    'sip:',
    'tel:;',
    'a@b',
    'AAEB',
  ],
  ...[
    ' xmlns=""',
    ' xmlns:m="urn:x"',
    ' href="#a"',
    ' xsi:nil="true" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"',
    '<attributes/>',
  ],
  ...['a'.repeat(257), 'a.'.repeat(5000), ' '.repeat(70_000)],
];

const EDITS = [
  (text, { at, hostile }) => replace(text, pick(tokensOf(text, VALUES), at), hostile),
  (text, { at, hostile }) => replace(text, pick(tokensOf(text, VALUES), at), hostile),
  (text, { at, other, donor }) =>
    replace(text, pick(tokensOf(text, VALUES), at), pick(tokensOf(donor, VALUES), other)?.[0] ?? ''),
  (text, { at, other, donor }) =>
    replace(text, pick(tokensOf(text, LINES), at), pick(tokensOf(donor, LINES), other)?.[0] ?? ''),
  (text, { at }) => replace(text, pick(tokensOf(text, LINES), at), ''),
  (text, { at }) => replace(text, pick(tokensOf(text, LINES), at), pick(tokensOf(text, LINES), at)?.[0].repeat(2)),
  (text, { at }) => replace(text, pick(tokensOf(text, TAGS), at), ''),
  (text, { at, hostile }) => text.slice(0, at % (text.length + 1)) + hostile + text.slice(at % (text.length + 1)),
  (text, { at, other }) => replace(text, { index: at % (text.length + 1), 0: ' ' }, String.fromCharCode(other % 256)),
  (text, { at }) => text.slice(0, at % (text.length + 1)),
];

/** Takes samples as Latin-1 text, in which each character is a byte, and gives one of them with a few edits. */
export function mutationOf(samples) {
  const sample = fc.nat(samples.length - 1);
  const edit = fc.record({
    kind: fc.nat(EDITS.length - 1),
    at: fc.nat(9999),
    other: fc.nat(9999),
    hostile: fc.constantFrom(...HOSTILE),
    donor: sample,
  });
  return fc
    .noBias(fc.tuple(sample, fc.array(edit, { minLength: 1, maxLength: 3 })))
    .map(([index, edits]) =>
      edits.reduce((text, each) => EDITS[each.kind](text, { ...each, donor: samples[each.donor] }), samples[index]),
    );
}
