import type { ServerResponse } from 'node:http';
import type { Credential } from '../../core/auth/credential.js';
import { isNegotiation } from '../../core/auth/ntlm-messages.js';
import type { Core } from '../../core/core.js';
import { Refusal } from '../../domain/refusal.js';

const BASIC = 'Basic realm="Unified Contact Store"';

/** Tells a caller who gets a 401 how to sign in, unless the reply already carries a challenge. */
export function offerSchemes(core: Core, response: ServerResponse): void {
  if (response.headersSent || response.hasHeader('WWW-Authenticate')) return;
  response.setHeader('WWW-Authenticate', core.ntlm ? ['NTLM', BASIC] : BASIC);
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
