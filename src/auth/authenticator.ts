import { mailboxKey } from '../contacts/address.js';
import { Fault } from '../contract/fault.js';
import type { Account, Accounts } from '../store/accounts.js';
import type { Credential } from './credential.js';
import { PasswordChecker } from './password.js';
import { tokenDigest } from './token.js';

const MISSING =
  'The call has no credentials. Send HTTP Basic or Bearer, a WS-Security UsernameToken, ' +
  'or a CallContext header in urn:unified-contact-store:v1.';
const WRONG = 'The credentials are not valid.';
const TWO_CALLERS = 'The call names more than one caller.';

/** Finds out who is calling. It reads the account on every call, so a change to it holds from the next one. */
export class Authenticator {
  private readonly passwords = new PasswordChecker();

  constructor(private readonly accounts: Accounts) {}

  async authenticate(credentials: readonly Credential[]): Promise<Account> {
    let caller: Account | undefined;
    for (const credential of credentials) {
      if (credential.kind === 'name') continue;
      const account = await this.verify(credential);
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

  private async verify(credential: Exclude<Credential, { kind: 'name' }>): Promise<Account | undefined> {
    if (credential.kind === 'unusable') throw Fault.unauthenticated(credential.reason);
    if (credential.kind === 'token') return this.accounts.findByToken(tokenDigest(credential.token));
    const account = await this.accounts.find(credential.user);
    const hash = account?.isDisabled ? null : account?.passwordHash;
    return (await this.passwords.check(mailboxKey(credential.user), credential.password, hash)) ? account : undefined;
  }
}
