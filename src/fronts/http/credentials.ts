import { isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import passport from 'passport';
import { Strategy as BearerStrategy } from 'passport-http-bearer';
import { Strategy } from 'passport-strategy';
import { presentedCertificate } from '../../core/auth/certificate.js';
import type { Credential } from '../../core/auth/credential.js';
import type { Addressing } from './addressing.js';
import { digestCredential, isDigest } from './digest-header.js';

export interface CredentialOptions extends Addressing {
  readonly digest: boolean;
}

interface AuthorizedRequest {
  readonly headers: { readonly authorization?: string };
}

/** In place of passport-http's, which cuts a password at its first colon and reads only UTF-8. */
class BasicStrategy extends Strategy {
  override authenticate({ headers }: AuthorizedRequest): void {
    const bytes = Buffer.from(/^Basic +(\S+)$/i.exec(headers.authorization ?? '')?.[1] ?? '', 'base64');
    const pair = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
    const colon = pair.indexOf(':');
    if (colon === -1) this.fail(401);
    else
      this.success({
        kind: 'password',
        user: pair.slice(0, colon),
        password: pair.slice(colon + 1),
      } satisfies Credential);
  }
}

class NtlmStrategy extends Strategy {
  override authenticate({ headers }: AuthorizedRequest): void {
    const encoded = /^NTLM +(\S+)$/i.exec(headers.authorization ?? '')?.[1];
    if (encoded === undefined) this.fail(401);
    else this.success({ kind: 'ntlm', message: Buffer.from(encoded, 'base64') } satisfies Credential);
  }
}

const UNKNOWN_SCHEME: Credential = {
  kind: 'unusable',
  reason: 'The Authorization header has no scheme that we offer.',
};

// The strategies only read credentials. Those of all sources are then verified in one place.
const schemes = new passport.Passport()
  .use('basic', new BasicStrategy())
  .use('ntlm', new NtlmStrategy())
  .use('bearer', new BearerStrategy((token, done) => done(null, { kind: 'token', token } satisfies Credential)));

/** Reads the value of an Authorization header, in any scheme but Digest, which needs its request too. */
export function httpCredential(authorization: string): Promise<Credential> {
  return new Promise((resolve, reject) => {
    const finish = (error: Error | null, credential?: Credential | false): void =>
      error ? reject(error) : resolve(credential ? credential : UNKNOWN_SCHEME);
    const middleware = schemes.authenticate(['basic', 'bearer', 'ntlm'], { session: false }, finish) as (
      request: AuthorizedRequest,
      response: object,
      next: (error: Error) => void,
    ) => void;
    middleware({ headers: { authorization } }, {}, reject);
  });
}

function authorizationHeaders({ rawHeaders }: IncomingMessage): string[] {
  return rawHeaders.filter((_, index) => index % 2 === 1 && rawHeaders[index - 1]?.toLowerCase() === 'authorization');
}

const NOT_BASIC: Credential = {
  kind: 'unusable',
  reason: 'Sign in with HTTP Basic: your address, and your password, a token or an application password.',
};

/** For a protocol that takes Basic alone. A token or an application password may stand in the password's place. */
export async function basicCredentials(request: IncomingMessage): Promise<Credential[]> {
  const given = await Promise.all(authorizationHeaders(request).map(httpCredential));
  const usable = given.map((each) => (each.kind === 'password' ? { ...each, acceptsTokens: true } : NOT_BASIC));
  return usable.length > 0 ? usable : [NOT_BASIC];
}

/** Those of the connection and of every Authorization header, where Node's `headers` has only the first. */
export async function transportCredentials(
  request: IncomingMessage,
  options: CredentialOptions,
): Promise<Credential[]> {
  const certificate = presentedCertificate(request.socket);
  const credentials: Credential[] = certificate ? [certificate] : [];
  for (const value of authorizationHeaders(request)) {
    credentials.push(
      options.digest && isDigest(value) ? digestCredential(value, request, options) : await httpCredential(value),
    );
  }
  return credentials;
}
