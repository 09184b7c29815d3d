import type { Account } from '../../store/directory/accounts.js';
import type { Store } from '../../store/store.js';
import type { Identity } from '../auth/authenticator.js';
import { ownerFor } from '../auth/impersonation.js';

/** A caller's right to act on a mailbox, which can end while their call is under way. */
export class Access {
  readonly caller: Account;
  /** Whose mailbox the call acts on. Always in the caller's tenant. */
  owner: Account;
  /** A call that has waited is revalidated before it is answered. */
  hasWaited = false;

  constructor(
    private readonly store: Store,
    private readonly identity: Identity,
  ) {
    this.caller = this.owner = identity.account;
  }

  get expiresAt(): number {
    return this.identity.expiresAt;
  }

  /** Throws unless the addresses all name one mailbox, which the caller may act for. */
  async actFor(addresses: readonly string[]): Promise<void> {
    this.owner = await ownerFor(this.store.accounts, this.caller, addresses);
  }

  /** Throws if the caller's credential, or their right to act for the mailbox, has ended. */
  async revalidate(): Promise<void> {
    const { account } = await this.identity.revalidate();
    await ownerFor(this.store.accounts, account, [this.owner.address]);
  }

  /** Calls back whenever the caller's access may have ended. */
  watch(onChange: () => void): Promise<() => void> {
    return this.store.watchAccess([this.caller, this.owner], onChange);
  }
}
