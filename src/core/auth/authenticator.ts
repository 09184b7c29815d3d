import { mailboxKey } from '../../domain/address.js';
import { Refusal } from '../../domain/refusal.js';
import type { Account } from '../../store/directory/accounts.js';
import type { PrefetchedStamps } from '../../store/mailbox-stamps.js';
import type { Store } from '../../store/store.js';
import type { Credential, SecretCredential, VerifiedCredential } from './credential.js';
import type { Digest } from './digest.js';
import { JwtVerifier } from './jwt.js';
import type { Ntlm } from './ntlm.js';
import { PasswordChecker } from './password-checker.js';
import { type Verifier, VERIFIERS, type VerifierServices } from './verifiers.js';

const NO_CREDENTIALS =
  'The call has no credentials. Send HTTP Basic or Bearer, a WS-Security UsernameToken, ' +
  'or a CallContext header in urn:unified-contact-store:v1.';
const INVALID_CREDENTIALS = 'The credentials are not valid.';
const EXPIRED_CREDENTIALS = 'The credentials are no longer valid.';
const TWO_CALLERS = 'The call names more than one caller.';
/** Enough for one credential from each place that a request can carry one, with some to spare. */
const MAX_CREDENTIALS = 8;

/** Who is calling, and by which credentials. */
export class Identity {
  constructor(
    readonly account: Account,
    private readonly credentials: readonly VerifiedCredential[],
  ) {}

  /** The stamps of the caller's mailbox, if they were read with the account. */
  get stamps(): PrefetchedStamps | undefined {
    return this.credentials.at(-1)?.stamps;
  }

  /** When the first of the credentials expires. Infinity if none does. */
  get expiresAt(): number {
    return Math.min(...this.credentials.map(({ expiresAt = Infinity }) => expiresAt));
  }

  /** Reads the account again. Throws if it is disabled or gone, or if any of the credentials has ended. */
  async revalidate(): Promise<Identity> {
    let current = this.account;
    for (const credential of this.credentials) {
      const account = await credential.reload();
      if (account?.id !== this.account.id || account.isDisabled)
        throw new Refusal('unauthenticated', EXPIRED_CREDENTIALS);
      current = account;
    }
    if (Date.now() >= this.expiresAt) throw new Refusal('unauthenticated', EXPIRED_CREDENTIALS);
    return new Identity(current, this.credentials);
  }
}

/** Finds out who is calling. It reads the account on every call, so a change to it holds from the next one. */
export class Authenticator {
  private readonly services: VerifierServices;
  /** The answers to challenges that were found right, for as long as their requests last. */
  private readonly answers = new WeakMap<Credential, VerifiedCredential>();

  constructor(store: Store, ntlm?: Ntlm, digest?: Digest) {
    this.services = {
      store,
      ntlm,
      digest,
      passwords: new PasswordChecker(),
      jwts: new JwtVerifier(store.identityProviders),
    };
  }

  /** `source` is the caller's network address. */
  async authenticate(credentials: readonly Credential[], source: string, isAborted?: () => boolean): Promise<Identity> {
    if (credentials.length > MAX_CREDENTIALS)
      throw new Refusal('unauthenticated', 'The call has too many credentials.');
    const verified: VerifiedCredential[] = [];
    for (const credential of credentials) {
      if (credential.kind === 'name') continue;
      if (credential.kind === 'unusable') throw new Refusal('unauthenticated', credential.reason);
      const result = await this.verify(credential, source, isAborted);
      // A certificate that is registered to no user may be a proxy's or a machine's, so it is ignored.
      if (!result && credential.kind === 'certificate') continue;
      if (!result || result.account.isDisabled) throw new Refusal('unauthenticated', INVALID_CREDENTIALS);
      if (verified.some(({ account }) => account.id !== result.account.id))
        throw new Refusal('unauthenticated', TWO_CALLERS);
      verified.push(result);
    }
    const caller = verified.at(-1)?.account;
    if (!caller) throw new Refusal('unauthenticated', NO_CREDENTIALS);
    for (const credential of credentials) {
      if (credential.kind === 'name' && mailboxKey(credential.user) !== mailboxKey(caller.address)) {
        throw new Refusal('unauthenticated', TWO_CALLERS);
      }
    }
    return new Identity(caller, verified);
  }

  /** A large request is authenticated before its body and after it, but a challenge can be answered only once. */
  private async verify(
    credential: SecretCredential,
    source: string,
    isAborted?: () => boolean,
  ): Promise<VerifiedCredential | undefined> {
    const earlier = this.answers.get(credential);
    if (earlier) {
      const account = await earlier.reload();
      return account && { ...earlier, account };
    }
    const verifier = VERIFIERS[credential.kind] as Verifier<SecretCredential>;
    const result = await verifier(credential, this.services, source, isAborted);
    if (result && (credential.kind === 'ntlm' || credential.kind === 'digest')) this.answers.set(credential, result);
    return result;
  }
}
