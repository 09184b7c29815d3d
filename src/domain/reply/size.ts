/** The most that a reply may have which is built in memory, in any format. */
export const MAX_REPLY_BYTES = 64 * 2 ** 20;

/** What one field takes in memory besides its text, roughly. */
const FIELD_OVERHEAD = 32;
/** What `<t:name></t:name>` adds to its two names. No format needs more for a field. */
const TAG_OVERHEAD = 9;

/** How many bytes a text has in some format, once it is escaped and encoded. */
export type TextBytes = (text: string) => number;

export interface Size {
  /** The length of all its text. No format writes the value in fewer bytes. */
  characters: number;
  /** An estimate of the bytes that it takes as objects. */
  memory: number;
}

/** Measures plain data. It may stop early once `memory` is over `limit`. */
export function sizeOf(value: unknown, limit = Infinity, size: Size = { characters: 0, memory: 0 }): Size {
  size.memory += FIELD_OVERHEAD;
  if (typeof value === 'string') {
    size.characters += value.length;
    size.memory += value.length;
  } else if (typeof value === 'object' && value !== null) {
    for (const part of Object.values(value)) if (sizeOf(part, limit, size).memory > limit) break;
  }
  return size;
}

/** The most bytes that plain data has once it is written. It is exact but for some of the markup. */
export function writtenBytes(value: unknown, textBytes: TextBytes, name = ''): number {
  if (value === undefined) return 0;
  if (Array.isArray(value)) return value.reduce<number>((sum, one) => sum + writtenBytes(one, textBytes, name), 0);
  let bytes = 2 * name.length + TAG_OVERHEAD;
  if (typeof value === 'string') return bytes + textBytes(value);
  if (typeof value !== 'object' || value === null) return bytes + JSON.stringify(value).length;
  for (const [field, part] of Object.entries(value)) bytes += writtenBytes(part, textBytes, field);
  return bytes;
}
