import { hashPassword } from '../../core/auth/password.js';
import { generateToken, tokenDigest } from '../../core/auth/token.js';
import type { ImList } from '../../domain/list/im-list.js';
import type { Store } from '../../store/store.js';
import { groupsNamedIn, type ListSeed, type Seed, type UserSeed } from './seed.js';

/** Adds what the store lacks and updates what it has, so that the same seed can be applied to a file repeatedly. */
export async function applySeed(store: Store, seed: Seed, passwordCost: number): Promise<void> {
  for (const { name, domains, ...settings } of seed.tenants ?? []) {
    if (await store.tenants.has(name)) await store.tenants.update(name, { addDomains: domains, ...settings });
    else await store.tenants.add(name, domains, settings);
  }
  for (const { address, name, members = [] } of seed.distributionLists ?? []) {
    if (await store.distributionLists.has(address))
      await store.distributionLists.update(address, { name, add: members });
    else await store.distributionLists.add(address, name, members);
  }
  for (const user of seed.users ?? []) await seedUser(store, user, passwordCost);
}

async function seedUser(store: Store, user: UserSeed, passwordCost: number): Promise<void> {
  const { address, name, password, token, list } = user;
  const passwordHash = password === undefined ? undefined : await hashPassword(password, passwordCost);
  const profile = { CompanyName: user.company, JobTitle: user.title, BusinessPhone: user.phone };
  const details = { name, profile, passwordHash, mayImpersonate: user.impersonate, isAdmin: user.admin };
  const { accounts } = store;
  const account = (await accounts.find(address))
    ? await accounts.update(address, details)
    : await accounts.add(address, details);
  if (token !== undefined && (await accounts.findByToken(tokenDigest(token)))?.id !== account.id) {
    await store.tokens.add(address, { id: generateToken().id, digest: tokenDigest(token) });
  }
  if (list)
    await store.mailbox(account, { name: 'operator', operation: 'seed' }).change((imList) => seedList(imList, list));
}

async function seedList(list: ImList, seed: ListSeed): Promise<void> {
  const groupIds = new Map<string, string>();
  for (const { name, smtpAddress } of groupsNamedIn(seed)) {
    const group =
      smtpAddress === undefined
        ? ((await list.groupNamed(name)) ?? (await list.addGroup(name)))
        : await list.addDistributionGroup(smtpAddress, name);
    groupIds.set(name, group.id);
  }
  for (const { address, name, phone, groups = [], tagged } of seed.contacts ?? []) {
    const [first, ...others] = groups.map((group) => groupIds.get(group));
    if (phone) await list.addPhoneContact(address, phone, first);
    const { id } = await list.addImContact(address, name, first);
    for (const group of others) await list.addToGroup(id, group);
    if (tagged) await list.setTagged(id, true);
  }
}
