import type { ServerResponse } from 'node:http';
import type { Credential } from '../../core/auth/credential.js';
import { DIGEST_REALM } from '../../core/auth/digest-hashes.js';
import { type Digest, NONCE_FIELD } from '../../core/auth/digest.js';
import { isNegotiation } from '../../core/auth/ntlm-messages.js';
import type { Core } from '../../core/core.js';
import { Refusal } from '../../domain/refusal.js';
import type { HttpContext } from './front.js';

export const BASIC = 'Basic realm="Unified Contact Store"';

/** Tells a caller who gets a 401 how to sign in, unless the reply already carries a challenge. */
export async function offerSchemes(core: Core, { response, record }: HttpContext): Promise<void> {
  if (response.headersSent || response.hasHeader('WWW-Authenticate')) return;
  const digest = core.digest ? [await digestChallenge(core.digest, record.refusedField === NONCE_FIELD)] : [];
  response.setHeader('WWW-Authenticate', [...(core.ntlm ? ['NTLM'] : []), ...digest, BASIC]);
}

/** In place of passport-http's, whose nonce no node could check. `stale` has a client retry without asking its user. */
async function digestChallenge(digest: Digest, isStale: boolean): Promise<string> {
  const nonce = await digest.newNonce();
  return `Digest realm="${DIGEST_REALM}", nonce="${nonce}", qop="auth", algorithm=MD5, charset=UTF-8${isStale ? ', stale=true' : ''}`;
}

/** Answers NTLM's first message with a challenge, by throwing. Any other credentials pass. */
export async function challengeNtlm(
  core: Core,
  credentials: readonly Credential[],
  response: ServerResponse,
): Promise<void> {
  const first = credentials.find((credential) => credential.kind === 'ntlm');
  if (!first || !isNegotiation(first.message)) return;
  if (!core.ntlm) throw new Refusal('unauthenticated', 'NTLM is turned off.');
  response.setHeader('WWW-Authenticate', `NTLM ${(await core.ntlm.challenge(first.message)).toString('base64')}`);
  throw new Refusal('unauthenticated', 'Answer the NTLM challenge.');
}
