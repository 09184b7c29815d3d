export const number = (count: number): string => count.toLocaleString('en');

export const counted = (count: number, noun: string): string => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;

/** For searching without regard to case or accents. */
export const folded = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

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
