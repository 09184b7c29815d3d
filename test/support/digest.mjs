// A client's side of HTTP Digest.
import { hash } from 'node:crypto';

export const md5 = (text) => hash('md5', text);
export const nonceOf = ({ headers }) => /nonce="([^"]+)"/.exec(headers['www-authenticate'])[1];

/**
 * The Authorization header that answers the challenge in a 401 reply. `encoding` is that of the name in the hash.
 * `parameters` replace those of the header as they are written there, and an undefined one is left out.
 */
export function answerDigest(challenge, options) {
  const { user, password, method = 'POST', uri = '/EWS/Exchange.asmx', count = 1, encoding = 'utf8' } = options;
  const { nonce = nonceOf(challenge), cnonce = 'a+b/c,d==', parameters } = options;
  const [, realm] = /Digest realm="([^"]+)"/.exec(challenge.headers['www-authenticate']);
  const { ha1 = md5(Buffer.from(`${user}:${realm}:${password}`, encoding)) } = options;
  const nc = count.toString(16).padStart(8, '0');
  const response = md5([ha1, nonce, nc, cnonce, 'auth', md5(`${method}:${uri}`)].join(':'));
  const username = Buffer.from(user, encoding).toString('latin1').replaceAll('\\', '\\\\');
  const quoted = Object.entries({ username, realm, nonce, uri, cnonce, response }).map(([name, value]) => [
    name,
    `"${value}"`,
  ]);
  const all = Object.entries({ ...Object.fromEntries(quoted), qop: 'auth', nc, ...parameters });
  return `Digest ${all.flatMap(([name, value]) => (value === undefined ? [] : `${name}=${value}`)).join(', ')}`;
}
