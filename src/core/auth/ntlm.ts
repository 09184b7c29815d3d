import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import { Refusal } from '../../domain/refusal.js';
import type { Account } from '../../store/directory/accounts.js';
import type { Store } from '../../store/store.js';
import { challengeMessage, readAnswer } from './ntlm-messages.js';
import { addressesMeantBy } from './user-name.js';

const CHALLENGE_MS = 60_000;
const DIGEST_PREFIX = 'ntlm:';

const hmacMd5 = (key: Buffer, ...parts: Buffer[]): Buffer =>
  createHmac('md5', key).update(Buffer.concat(parts)).digest();

/** What is stored of an application password for NTLM: its unsalted MD4 hash. */
export async function ntlmDigest(password: string): Promise<string> {
  // Node's OpenSSL no longer has MD4.
  const { md4 } = await import('hash-wasm');
  return DIGEST_PREFIX + (await md4(Buffer.from(password, 'utf16le')));
}

/**
 * NTLMv2 with no state on the connection. A challenge is derived from a ticket that its answer brings back, so any node
 * can check it, and no challenge is stored until its answer is proved.
 */
export class Ntlm {
  constructor(private readonly store: Store) {}

  async challenge(negotiation: Buffer): Promise<Buffer> {
    const ticket = `${Date.now() + CHALLENGE_MS}.${randomBytes(12).toString('hex')}`;
    return challengeMessage(negotiation, await this.challengeFor(ticket), ticket);
  }

  /** Resolves to the user, and to the stored digest of the application password that they proved to have. */
  async verify(message: Buffer): Promise<{ account: Account; digest: string } | undefined> {
    const answer = readAnswer(message);
    if (!answer) throw new Refusal('unauthenticated', 'Only NTLM version 2 is accepted.');
    const { user, domain, proof, blob, ticket } = answer;
    const expiresAt = Number(ticket.split('.')[0]);
    const challenge = await this.challengeFor(ticket);
    const identity = Buffer.from(user.toUpperCase() + domain, 'utf16le');
    const proves = (digest: string): boolean =>
      timingSafeEqual(
        proof,
        hmacMd5(hmacMd5(Buffer.from(digest.slice(DIGEST_PREFIX.length), 'hex'), identity), challenge, blob),
      );
    for (const address of await addressesMeantBy(`${domain}\\${user}`, this.store.accounts)) {
      const account = await this.store.accounts.find(address);
      const digest = (await this.store.appPasswords.digestsOf(account?.id ?? '')).find(proves);
      if (!account || digest === undefined) continue;
      const isFresh = expiresAt > Date.now() && (await this.store.challenges.spend(ticket, expiresAt));
      return isFresh ? { account, digest } : undefined;
    }
    return undefined;
  }

  private async challengeFor(ticket: string): Promise<Buffer> {
    return createHmac('sha256', await this.store.challenges.secret())
      .update(ticket)
      .digest()
      .subarray(0, 8);
  }
}
