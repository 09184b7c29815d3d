import { mailboxKey } from '../contacts/address.js';
import { Fault } from '../contract/fault.js';
import type { Account } from '../store/directory/accounts.js';
import type { Store } from '../store/store.js';
import type { Credential } from './credential.js';
import { JwtVerifier } from './jwt.js';
import type { Ntlm } from './ntlm.js';
import { PasswordChecker } from './password-checker.js';
import { tokenDigest } from './token.js';

const MISSING =
  'The call has no credentials. Send HTTP Basic or Bearer, a WS-Security UsernameToken, ' +
  'or a CallContext header in urn:unified-contact-store:v1.';
const WRONG = 'The credentials are not valid.';
const TWO_CALLERS = 'The call names more than one caller.';
/** One of each source, and some to spare. */
const MOST_CREDENTIALS = 8;

/** Finds out who is calling. It reads the account on every call, so a change to it holds from the next one. */
export class Authenticator {
  private readonly passwords = new PasswordChecker();
  private readonly jwts: JwtVerifier;

  constructor(
    private readonly store: Store,
    private readonly ntlm?: Ntlm,
  ) {
    this.jwts = new JwtVerifier(store.identityProviders);
  }

  /** `source` is the caller's network address. */
  async authenticate(credentials: readonly Credential[], source: string): Promise<Account> {
    if (credentials.length > MOST_CREDENTIALS) throw Fault.unauthenticated('The call has too many credentials.');
    let caller: Account | undefined;
    for (const credential of credentials) {
      if (credential.kind === 'name') continue;
      const account = await this.verify(credential, source);
      // A certificate that is nobody's may be a proxy's, or a machine's, and claims nothing.
      if (!account && credential.kind === 'certificate') continue;
      if (!account || account.isDisabled) throw Fault.unauthenticated(WRONG);
      if (caller && caller.id !== account.id) throw Fault.unauthenticated(TWO_CALLERS);
      caller = account;
    }
    if (!caller) throw Fault.unauthenticated(MISSING);
    for (const credential of credentials) {
      if (credential.kind === 'name' && mailboxKey(credential.user) !== mailboxKey(caller.address)) {
        throw Fault.unauthenticated(TWO_CALLERS);
      }
    }
    return caller;
  }

  private async verify(
    credential: Exclude<Credential, { kind: 'name' }>,
    source: string,
  ): Promise<Account | undefined> {
    const { accounts } = this.store;
    switch (credential.kind) {
      case 'unusable':
        throw Fault.unauthenticated(credential.reason);
      case 'certificate':
        return accounts.findByToken(credential.digest);
      case 'session':
        return this.store.sessions.holder(tokenDigest(credential.cookie));
      case 'ntlm':
        if (!this.ntlm) throw Fault.unauthenticated('NTLM is turned off.');
        return this.ntlm.verify(credential.message);
      case 'token':
        return (await accounts.findByToken(tokenDigest(credential.token))) ?? this.jwtHolder(credential.token);
      case 'password': {
        const account = await accounts.find(credential.user);
        const hash = account?.isDisabled ? null : account?.passwordHash;
        const attempt = { account: mailboxKey(credential.user), password: credential.password, source, hash };
        return (await this.passwords.check(attempt)) ? account : undefined;
      }
    }
  }

  private async jwtHolder(token: string): Promise<Account | undefined> {
    for (const { tenantId, address } of await this.jwts.claims(token)) {
      const account = await this.store.accounts.findInTenant(tenantId, address);
      if (account) return account;
    }
    return undefined;
  }
}
