/** One unfolded line of a vCard. */
export interface ContentLine {
  /** The group, the name and the parameters, as they are written. */
  readonly head: string;
  /** With its backslashes in place. */
  readonly value: string;
}

const MAX_LINE_BYTES = 75;

/** Splits a line at the first colon outside quotes. */
export function splitLine(text: string): ContentLine | undefined {
  let colon = 0;
  for (let quoted = false; colon < text.length && (quoted || text[colon] !== ':'); colon++)
    if (text[colon] === '"') quoted = !quoted;
  return colon === text.length ? undefined : { head: text.slice(0, colon), value: text.slice(colon + 1) };
}

export const lineText = ({ head, value }: ContentLine): string => `${head}:${value}`;

/** In upper case, without its group. */
export const nameOf = ({ head }: ContentLine): string => /^(?:[\w-]+\.)?([\w-]+)/.exec(head)?.[1]?.toUpperCase() ?? '';

export const isBlank = ({ value }: ContentLine): boolean => !/[^;\s]/.test(value);

/** The group and name, and then each parameter. */
export function headParts(head: string): string[] {
  if (!head.includes('"')) return head.split(';');
  const parts = [''];
  for (const [piece] of head.matchAll(/"[^"]*"?|;|[^";]+/g))
    parts.push(piece === ';' ? '' : (parts.pop() ?? '') + piece);
  return parts;
}

/** The value of the first parameter of this upper-case name, without quotes. */
export function parameterOf({ head }: ContentLine, name: string): string | undefined {
  return headParts(head)
    .find((part) => part.toUpperCase().startsWith(`${name}=`))
    ?.slice(name.length + 1)
    .replaceAll('"', '');
}

/** The head without the parameters that match `unwanted`, and with those of `added`. */
export function withParameters(head: string, unwanted: RegExp, ...added: readonly string[]): string {
  return [...headParts(head).filter((part, index) => index === 0 || !unwanted.test(part)), ...added].join(';');
}

/** The parts of a structured value such as N's, with their backslashes in place. */
export function componentsOf(value: string): string[] {
  const parts = [''];
  for (const [piece] of value.matchAll(/\\.?|;|[^\\;]+/gs))
    parts.push(piece === ';' ? '' : (parts.pop() ?? '') + piece);
  return parts;
}

export function escapeValue(text: string): string {
  if (!/[\\,;\r\n]/.test(text)) return text;
  return text.replace(/[\\,;]/g, '\\$&').replace(/\r\n|[\r\n]/g, '\\n');
}

/** Folds at 75 bytes, and never within a character. */
export function foldLine(line: string): string {
  const length = Buffer.byteLength(line);
  if (length <= MAX_LINE_BYTES) return `${line}\r\n`;
  if (length === line.length) {
    const parts = [line.slice(0, MAX_LINE_BYTES)];
    for (let start = MAX_LINE_BYTES; start < length; start += MAX_LINE_BYTES - 1)
      parts.push(line.slice(start, start + MAX_LINE_BYTES - 1));
    return `${parts.join('\r\n ')}\r\n`;
  }
  let folded = '';
  let bytes = 0;
  for (const character of line) {
    const size = Buffer.byteLength(character);
    if ((bytes += size) > MAX_LINE_BYTES) [folded, bytes] = [`${folded}\r\n `, size + 1];
    folded += character;
  }
  return `${folded}\r\n`;
}
