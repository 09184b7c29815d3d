const TOKEN_PATTERNS = { vcard: /\\[\\,;:nN"]|[,;]|[^\\,;]+|\\/g, csv: /\\[\\;]|[,;]|[^\\,;]+|\\/g };

/** Splits at a separator that no backslash escapes, and takes the escapes out. */
export function splitEscaped(
  text: string,
  separator: '' | ',' | ';',
  format: keyof typeof TOKEN_PATTERNS = 'vcard',
): string[] {
  if (!text.includes('\\')) return separator === '' ? [text] : text.split(separator);
  const parts = [''];
  for (const [piece] of text.matchAll(TOKEN_PATTERNS[format])) {
    if (piece === separator) parts.push('');
    else parts.push((parts.pop() ?? '') + (/^\\[nN]$/.test(piece) ? '\n' : piece.replace(/^\\(?=.)/, '')));
  }
  return parts;
}
