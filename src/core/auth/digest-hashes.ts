import { hash } from 'node:crypto';
import { DigestStrategy } from 'passport-http';
import { mailboxKey } from '../../domain/address.js';
import type { DigestCredential } from './credential.js';

/** The strategy's types ask for an Express request, of which it reads only this much. */
interface PlainStrategy {
  authenticate(request: { method: string; url: string; headers: { authorization?: string } }): void;
}

/** The realm is part of every stored HA1, so it can never change. */
export const DIGEST_REALM = 'Unified Contact Store';

/**
 * HA1 is a hash of the user's name as the client spells and encodes it, so each likely form needs its own: as given,
 * in lower case, in upper case and capitalised, with accents composed or not, in UTF-8 and in Latin-1.
 */
export function ha1Hashes(addresses: readonly string[], password: string): string[] {
  const hashes = addresses
    .flatMap((address) => {
      const lower = mailboxKey(address);
      return [address, lower, lower.toUpperCase(), lower.replace(/^./u, (first) => first.toUpperCase())];
    })
    .flatMap((user) => [user, user.normalize('NFC'), user.normalize('NFD')])
    .map((user) => `${user}:${DIGEST_REALM}:${password}`)
    .flatMap((a1) => [Buffer.from(a1), ...(/[\u0100-\uffff]/.test(a1) ? [] : [Buffer.from(a1, 'latin1')])])
    .map((a1) => hash('md5', a1));
  return [...new Set(hashes)];
}

/**
 * Has passport-http check a response against one HA1. The strategy never sees the caller's own header: its parser takes
 * quadratic time, it lets qop be left out, and with MD5-sess it takes "[object Object]" for the password behind an HA1.
 * Its comparison is not in constant time, but what that could reveal holds for one nonce, which expires in minutes.
 */
export function responseMatches(credential: DigestCredential, ha1: string): Promise<boolean> {
  const { method, uri, nonce, count, clientNonce, response } = credential;
  const authorization =
    `Digest username="in HA1", qop=auth, uri="${uri}", nonce="${nonce}", nc=${count}, ` +
    `cnonce="${clientNonce}", response="${response.toLowerCase()}"`;
  return new Promise((resolve, reject) => {
    const strategy = Object.assign(new DigestStrategy((user, done) => done(null, user, { ha1 })), {
      success: () => resolve(true),
      fail: () => resolve(false),
      error: reject,
    });
    (strategy as PlainStrategy).authenticate({ method, url: uri, headers: { authorization } });
  });
}
