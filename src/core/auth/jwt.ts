import { readFile } from 'node:fs/promises';
import type { JSONWebKeySet, JWTPayload, JWTVerifyGetKey, JWTVerifyOptions, JWTVerifyResult } from 'jose' with {
  'resolution-mode': 'import',
};
import { LRUCache } from 'lru-cache';
import type { IdentityProvider, IdentityProviders } from '../../store/directory/identity-providers.js';
import { Unavailable } from '../../store/errors.js';

const CLOCK_TOLERANCE_SECONDS = 30;
const KEY_FILE_CACHE_MS = 5000;
const INVALID_TOKEN_ERROR = /^ERR_(JWT_|JWS_|JOSE_(ALG|NOT)|JWKS_(NO_MATCHING|MULTIPLE))/;

/** The claims by which providers say that the holder has not proved to own the address: OpenID's, and Entra's. */
const VERIFICATION_CLAIMS = ['email_verified', 'xms_edov'];

export interface JwtSubject {
  readonly tenantId: string;
  readonly address: string;
  /** In milliseconds since 1970. It is 0 for a token that does not say, which may be of any age. */
  readonly issuedAt: number;
  /** When a call that stays open must end, in milliseconds since 1970. */
  readonly expiresAt: number;
}

/** Providers write these claims as a boolean, a number or text. Any value but a clear yes is a no. */
function hasUnverifiedEmail(payload: JWTPayload): boolean {
  return VERIFICATION_CLAIMS.some((name) => name in payload && !/^(true|1)$/i.test(String(payload[name])));
}

/** A token that is accepted only within the clock tolerance expires when that ends. Any other expires at its `exp`. */
function expiryOf({ exp = 0 }: JWTPayload): number {
  return 1000 * (exp * 1000 > Date.now() ? exp : exp + CLOCK_TOLERANCE_SECONDS);
}

/** Loads a JWKS. One at a URL is fetched on first use, and again when it ages or lacks a key. */
export async function loadKeys(location: string): Promise<JWTVerifyGetKey> {
  const { createLocalJWKSet, createRemoteJWKSet } = await import('jose');
  if (/^https?:/.test(location)) return createRemoteJWKSet(new URL(location));
  const text = (await readFile(location, 'utf8')).replace(/^\uFEFF/, '');
  // The JSON parser would quote the file, which may be a private key given by mistake.
  if (!text.trimStart().startsWith('{')) throw new Error('It is not a JWKS.');
  return createLocalJWKSet(JSON.parse(text) as JSONWebKeySet);
}

/** Verifies JWTs against the providers that tenants have named. */
export class JwtVerifier {
  private readonly keySets = new LRUCache<string, JWTVerifyGetKey>({ max: 1000 });

  constructor(private readonly providers: IdentityProviders) {}

  /** Whom the token vouches for: an address, for each tenant that trusts it. */
  async subjectsOf(token: string): Promise<JwtSubject[]> {
    const issuer = await unverifiedIssuer(token);
    const found = [];
    let failure: Error | undefined;
    for (const provider of issuer === undefined ? [] : await this.providers.withIssuer(issuer)) {
      const subject = await this.subjectOf(token, provider).catch((error: unknown) => {
        failure = error as Error;
        return undefined;
      });
      if (subject) found.push(subject);
    }
    // One tenant's missing keys must not lock out another that trusts the same issuer.
    if (failure && found.length === 0) throw failure;
    return found;
  }

  private async subjectOf(
    token: string,
    { tenantId, issuer, audience, keys, claim }: IdentityProvider & { tenantId: string },
  ): Promise<JwtSubject | undefined> {
    try {
      const options = { issuer, audience, requiredClaims: ['exp'], clockTolerance: CLOCK_TOLERANCE_SECONDS };
      const { payload } = await verifyWithKeys(token, await this.keysAt(keys), options);
      const address = payload[claim];
      if (typeof address !== 'string' || (claim === 'email' && hasUnverifiedEmail(payload))) return undefined;
      return { tenantId, address, issuedAt: 1000 * (payload.iat ?? payload.nbf ?? 0), expiresAt: expiryOf(payload) };
    } catch (error) {
      if (INVALID_TOKEN_ERROR.test((error as NodeJS.ErrnoException).code ?? '')) return undefined;
      throw new Unavailable(`Cannot get the keys of ${issuer}: ${(error as Error).message}`);
    }
  }

  private async keysAt(location: string): Promise<JWTVerifyGetKey> {
    let keys = this.keySets.get(location);
    if (!keys)
      this.keySets.set(location, (keys = await loadKeys(location)), {
        ttl: /^https?:/.test(location) ? 0 : KEY_FILE_CACHE_MS,
      });
    return keys;
  }
}

/** A token that names no key is tried with each that fits, as during a rotation. */
async function verifyWithKeys(
  token: string,
  keys: JWTVerifyGetKey,
  options: JWTVerifyOptions,
): Promise<JWTVerifyResult> {
  const { errors, jwtVerify } = await import('jose');
  try {
    return await jwtVerify(token, keys, options);
  } catch (error) {
    for await (const key of error instanceof errors.JWKSMultipleMatchingKeys ? error : []) {
      const result = await jwtVerify(token, key, options).catch(() => undefined);
      if (result) return result;
    }
    throw error;
  }
}

async function unverifiedIssuer(token: string): Promise<string | undefined> {
  if (!token.startsWith('ey')) return undefined;
  const { decodeJwt } = await import('jose');
  try {
    const issuer: unknown = decodeJwt(token).iss;
    return typeof issuer === 'string' ? issuer : undefined;
  } catch {
    return undefined;
  }
}
