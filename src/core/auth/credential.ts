import type { Account } from '../../store/directory/accounts.js';
import type { PrefetchedStamps } from '../../store/mailbox-stamps.js';

/** One claim about who is calling. A call may make several, and all must hold and agree. */
export type Credential =
  | SecretCredential
  /** A name that comes with no proof of its own. */
  | { readonly kind: 'name'; readonly user: string }
  | { readonly kind: 'unusable'; readonly reason: string };

/** A credential that can prove who is calling. */
export type SecretCredential =
  /** With `acceptsTokens`, one of the user's tokens or application passwords may stand in the password's place. */
  | { readonly kind: 'password'; readonly user: string; readonly password: string; readonly acceptsTokens?: boolean }
  /** One of our tokens, or a JWT. */
  | { readonly kind: 'token'; readonly token: string }
  /** A client certificate that a trusted CA has signed. */
  | { readonly kind: 'certificate'; readonly digest: string; readonly expiresAt: number }
  /** The console's cookie, which only the console's own routes read. */
  | { readonly kind: 'session'; readonly cookie: string }
  | { readonly kind: 'ntlm'; readonly message: Buffer }
  | DigestCredential;

/** A response to a Digest challenge, with qop=auth. The front has checked that `method` and `uri` are the request's. */
export interface DigestCredential {
  readonly kind: 'digest';
  readonly user: string;
  readonly method: string;
  readonly uri: string;
  readonly nonce: string;
  /** The `nc` parameter, in hexadecimal as it was sent. */
  readonly count: string;
  readonly clientNonce: string;
  readonly response: string;
}

/** A credential that was found to be right. */
export interface VerifiedCredential {
  readonly account: Account;
  readonly stamps?: PrefetchedStamps;
  /** In milliseconds since 1970. Absent if it lasts until it is revoked. */
  readonly expiresAt?: number;
  /** Reads the account again. Resolves to nothing once the credential has been revoked or changed. */
  reload(): Promise<Account | undefined>;
}
