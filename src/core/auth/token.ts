import { hash, randomBytes } from 'node:crypto';

const TOKEN = /^ucs1\.([\da-f]{12})\.[\w-]{43}$/;

/** A token has three base64url parts, because ews-javascript-api sends no other kind. The middle one is its public id. */
export function generateToken(): { token: string; id: string; digest: string } {
  const id = randomBytes(6).toString('hex');
  const token = `ucs1.${id}.${randomBytes(32).toString('base64url')}`;
  return { token, id, digest: tokenDigest(token) };
}

/** A token is 256 random bits, so a fast digest is enough. */
export function tokenDigest(token: string): string {
  return hash('sha256', token, 'base64');
}

export function tokenId(idOrToken: string): string {
  return TOKEN.exec(idOrToken)?.[1] ?? idOrToken;
}
