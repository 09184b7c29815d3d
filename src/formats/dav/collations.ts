const ASCII = /^\p{ASCII}*$/u;

/** Unlike `toUpperCase`, it never turns one letter into two, as RFC 5051 has it. */
function simpleUpperCase(letter: string): string {
  const upper = letter.toUpperCase();
  return upper.length === letter.length ? upper : letter;
}

export const DEFAULT_COLLATION = 'i;unicode-casemap';

export const unicodeCasemap = (text: string): string =>
  ASCII.test(text)
    ? text.toUpperCase()
    : text.normalize('NFKD').replace(/\p{Changes_When_Uppercased}/gu, simpleUpperCase);

/** Each collation maps texts that it takes for equal to the same text. */
export const COLLATIONS: ReadonlyMap<string, (text: string) => string> = new Map([
  [DEFAULT_COLLATION, unicodeCasemap],
  ['i;ascii-casemap', (text) => text.replace(/[a-z]+/g, (letters) => letters.toUpperCase())],
  ['i;octet', (text) => text],
]);
