import { mailboxKey } from '../../domain/address.js';
import { Refusal } from '../../domain/refusal.js';
import type { Account, Accounts } from '../../store/directory/accounts.js';

const field = 'actFor';

/** The user whose mailbox a call acts on. With no address it is the caller. */
export async function ownerFor(accounts: Accounts, caller: Account, addresses: readonly string[]): Promise<Account> {
  const [key, second] = new Set(addresses.map(mailboxKey));
  if (second !== undefined) {
    const code = 'ErrorImpersonationFailed';
    throw new Refusal('invalid', 'The call names more than one mailbox to act for.', { code, field });
  }
  if (key === undefined || key === mailboxKey(caller.address)) return caller;
  // Checked before the look-up, so that only those with the right can learn who exists.
  if (!caller.mayImpersonate) {
    const code = 'ErrorImpersonateUserDenied';
    throw new Refusal('denied', `${caller.address} has no right to act for another mailbox.`, { code, field });
  }
  const owner = await accounts.findInTenant(caller.tenantId, key);
  if (owner) return owner;
  throw new Refusal('not-found', 'The mailbox to act for does not exist.', { code: 'ErrorNonExistentMailbox', field });
}
