const PARTS = /^(\s*[a-z][a-z\d+.-]*:|\s*)(?:(\/\/)([^/?#]*))?([^/?#]*)(.*)$/is;
const AUTHORITY = /^([^@[\]]*@)?(\[[\da-f:.]+\]|[^:@[\]]*)(:\d{1,5})?$/i;

const encoded = (text: string, characters: RegExp): string => text.replace(characters, encodeURIComponent);

/**
 * Percent-encodes what xs:anyURI forbids, and nothing else. Files hold such addresses, and a client that wrote one back
 * with the rest of a contact would be refused.
 */
export function asAnyUri(text: string): string {
  const [, scheme = '', slashes = '', authority = '', first = '', rest = ''] =
    PARTS.exec(encoded(text, /%(?![\da-f]{2})/gi)) ?? [];
  const [path = '', ...fragments] = ((scheme.trim() ? first : encoded(first, /:/g)) + rest).split('#');
  const tail = fragments.length === 0 ? path : `${path}#${fragments.join('%23')}`;
  const host = AUTHORITY.test(authority) ? authority : encoded(authority, /[:@[\]]/g);
  return scheme + slashes + host + encoded(tail, /[[\]]/g);
}
