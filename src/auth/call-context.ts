import { mailboxKey } from '../contacts/address.js';
import { type Culture, cultureFor } from '../contacts/culture.js';
import { Fault } from '../contract/fault.js';
import type { Account, Accounts } from '../store/directory/accounts.js';
import type { ContextClaims } from './soap-headers.js';

export interface CallContext {
  readonly caller: Account;
  /** Whose mailbox the call acts on. Always in the caller's tenant. */
  readonly owner: Account;
  readonly culture: Culture;
}

export async function authorize(accounts: Accounts, caller: Account, claims: ContextClaims): Promise<CallContext> {
  return { caller, owner: await ownerFor(accounts, caller, claims.mailboxes), culture: cultureFor(claims.culture) };
}

async function ownerFor(accounts: Accounts, caller: Account, mailboxes: readonly string[]): Promise<Account> {
  const [key, second] = new Set(mailboxes.map(mailboxKey));
  if (second !== undefined)
    throw new Fault('ErrorImpersonationFailed', 'The call names more than one mailbox to act for.');
  if (key === undefined || key === mailboxKey(caller.address)) return caller;
  // Checked before the look-up, so that only those with the right can learn who exists.
  if (!caller.mayImpersonate) {
    throw new Fault('ErrorImpersonateUserDenied', `${caller.address} has no right to act for another mailbox.`);
  }
  const owner = await accounts.findInTenant(caller.tenantId, key);
  if (!owner) throw new Fault('ErrorNonExistentMailbox', 'The mailbox to act for does not exist.');
  return owner;
}
