/**
 * Encodes a sync state or a watermark. It holds only what the caller may know, so it is neither signed nor encrypted.
 */
export function encodeToken(...parts: (string | number | undefined)[]): string {
  return Buffer.from(parts.join('|')).toString('base64');
}

/** The capture groups of `pattern`, or undefined if the token does not match. */
export function decodeToken(token: string, pattern: RegExp): (string | undefined)[] | undefined {
  const bytes = Buffer.from(token, 'base64');
  return bytes.toString('base64') === token.trim() ? pattern.exec(bytes.toString())?.slice(1) : undefined;
}

/** Matches a version and its stamp. */
export const VERSION_PATTERN = String.raw`(\d{1,15})\|([\w+/]{16})`;
