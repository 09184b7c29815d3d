/** Letters that Unicode does not decompose, but that people still type without their marks. */
const PLAIN_LETTERS: Readonly<Record<string, string>> = {
  æ: 'ae',
  đ: 'd',
  ð: 'd',
  ħ: 'h',
  ı: 'i',
  ł: 'l',
  ø: 'o',
  œ: 'oe',
  þ: 'th',
  Æ: 'AE',
  Đ: 'D',
  Ð: 'D',
  Ħ: 'H',
  Ł: 'L',
  Ø: 'O',
  Œ: 'OE',
  Þ: 'TH',
};
// Only Latin-style combining marks are removed. Those of other scripts, such as Devanagari's vowels, are letters.
const ACCENTED = new RegExp(String.raw`[\u0300-\u036F]|[${Object.keys(PLAIN_LETTERS).join('')}]`, 'g');
const ASCII = /^\p{ASCII}*$/u;

export function withoutAccents(text: string): string {
  return text
    .normalize('NFD')
    .replace(ACCENTED, (found) => PLAIN_LETTERS[found] ?? '')
    .normalize('NFC');
}

export function withoutCase(text: string): string {
  return text.toLowerCase().toUpperCase().toLowerCase().replaceAll('ς', 'σ').normalize('NFC');
}

/** Equal for texts that differ only in case and accents. Stored keys are made with it, so changing it needs a migration. */
export function fold(text: string): string {
  return ASCII.test(text) ? text.toLowerCase() : withoutAccents(withoutCase(text));
}
