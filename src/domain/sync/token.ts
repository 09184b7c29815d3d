/** Sync states and watermarks are opaque to callers. They hold only what the caller may know, so they need no seal. */
export function encodeToken(...parts: (string | number | undefined)[]): string {
  return Buffer.from(parts.join('|')).toString('base64');
}

/** The groups of `form`, or nothing if the token does not have that form. */
export function decodeToken(token: string, form: RegExp): (string | undefined)[] | undefined {
  const bytes = Buffer.from(token, 'base64');
  return bytes.toString('base64') === token.trim() ? form.exec(bytes.toString())?.slice(1) : undefined;
}

/** Matches a version and its stamp. */
export const VERSION = String.raw`(\d{1,15})\|([\w+/]{16})`;
