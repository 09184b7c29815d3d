export const formatNumber = (count: number): string => count.toLocaleString('en');

export const counted = (count: number, noun: string): string =>
  `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;

const RIGHT_TO_LEFT =
  /[\u0590-\u08ff\u200f\u202b\u202e\u2067\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

/** Isolates a right-to-left name, which would otherwise reorder the words of the sentence around it. */
export const bidiIsolate = (name: string): string => (RIGHT_TO_LEFT.test(name) ? `\u2068${name}\u2069` : name);

/** For searching without regard to case or accents. */
export const foldForSearch = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

/** Puts each tag of a one-line document on a line of its own, and leaves text as it is. JSON is indented likewise. */
export function indented(text: string): string {
  if (!text.startsWith('<')) {
    try {
      return JSON.stringify(JSON.parse(text), null, 2);
    } catch {
      return text;
    }
  }
  let depth = 0;
  return text
    .split(/(?<=>)(?=<)/)
    .map((piece) => {
      if (piece.startsWith('</')) depth = Math.max(0, depth - 1);
      const line = '  '.repeat(depth) + piece;
      if (/^<[^?/][^<]*(?<!\/)>$/.test(piece)) depth++;
      return line;
    })
    .join('\n');
}
