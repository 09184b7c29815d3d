import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import { mailboxKey } from '../../domain/address.js';
import { Refusal } from '../../domain/refusal.js';
import type { Account } from '../../store/directory/accounts.js';
import type { Store } from '../../store/store.js';
import type { DigestCredential } from './credential.js';
import { responseMatches } from './digest-hashes.js';

const NONCE_LIFETIME_MS = 5 * 60_000;
const NONCE = /^((\d{13})\.[\da-f]{24})\.([\da-f]{32})$/;

/** The field of the refusal that a right response gets when its nonce is no longer good. */
export const NONCE_FIELD = 'nonce';

/**
 * Digest with MD5 and qop=auth. A nonce carries its expiry and a signature, so any node can check it, and nothing about
 * it is stored until a response is proved.
 */
export class Digest {
  constructor(private readonly store: Store) {}

  async newNonce(): Promise<string> {
    const ticket = `${Date.now() + NONCE_LIFETIME_MS}.${randomBytes(12).toString('hex')}`;
    return `${ticket}.${await this.signatureOf(ticket)}`;
  }

  /** Resolves to the user, and to the stored digest of the application password that they proved to have. */
  async verify(credential: DigestCredential): Promise<{ account: Account; digest: string } | undefined> {
    const account = await this.store.accounts.find(credential.user);
    const digest = await this.provedPassword(credential, account);
    if (!account || account.isDisabled || digest === undefined) {
      // The hint depends on the caller's text alone, so it does not tell whether the user exists.
      if (credential.user === mailboxKey(credential.user)) return undefined;
      throw new Refusal(
        'unauthenticated',
        'The credentials are not valid. With Digest, try the address in lower case.',
      );
    }
    if (!(await this.spend(credential))) {
      throw new Refusal('unauthenticated', 'The Digest nonce has expired or was used before. Answer the new one.', {
        field: NONCE_FIELD,
      });
    }
    return { account, digest };
  }

  private async provedPassword(credential: DigestCredential, account?: Account): Promise<string | undefined> {
    for (const { digest, ha1 } of await this.store.appPasswords.ha1HashesOf(account?.id ?? ''))
      if (await responseMatches(credential, ha1)) return digest;
    return undefined;
  }

  /** Each count of a nonce is taken once, in any order, since a client's parallel calls may overtake each other. */
  private async spend({ nonce, count }: DigestCredential): Promise<boolean> {
    const [, ticket, expiry, signature] = NONCE.exec(nonce) ?? [];
    if (ticket === undefined || signature === undefined) return false;
    const expiresAt = Number(expiry);
    return (
      timingSafeEqual(Buffer.from(signature), Buffer.from(await this.signatureOf(ticket))) &&
      expiresAt > Date.now() &&
      this.store.challenges.spend(`${ticket}.${Number.parseInt(count, 16)}`, expiresAt)
    );
  }

  /** The prefix keeps signatures apart from NTLM's challenges, which come from the same secret. */
  private async signatureOf(ticket: string): Promise<string> {
    return createHmac('sha256', await this.store.challenges.secret())
      .update(`digest:${ticket}`)
      .digest('hex')
      .slice(0, 32);
  }
}
