import type { Accounts } from '../../store/directory/accounts.js';

const DOMAIN_AND_USER = /^([^\\@]*)\\(.+)$/;

/** Writes `domain\user`, as Windows programs send it, as an address. Any other name stays as it is. */
export function asAddress(name: string): string {
  const [, domain, user = ''] = DOMAIN_AND_USER.exec(name) ?? [];
  if (domain === undefined) return name;
  return user.includes('@') ? user : `${user}@${domain}`;
}

/**
 * The addresses that a user name may stand for. In `domain\user` the domain may also be short: the first label of a
 * domain, or the name of its tenant.
 */
export async function addressesMeantBy(name: string, accounts: Accounts): Promise<string[]> {
  const address = asAddress(name);
  const [, domain, user = ''] = DOMAIN_AND_USER.exec(name) ?? [];
  if (domain === undefined) return [name];
  // An address may itself have a backslash.
  if (user === address) return [(await accounts.find(name)) ? name : address];
  if (domain.includes('.') || (await accounts.find(address))) return [address];
  return accounts.addressesInShortDomain(user, domain);
}
