import { isSmtpAddress, mailboxKey } from '../../domain/address.js';
import type { DistributionListSeed, ListSeed, Seed } from '../testing/seed.js';
import { oneTenantFor } from './target.js';

/** Someone who appears in recorded traffic. A token or a Windows name does not tell us their address. */
export interface Party {
  address?: string;
  list?: Required<ListSeed>;
  impersonates?: boolean;
  /** Set once a reply has shown that this party is a user of the server. */
  publishes?: boolean;
  /** Set once their address is known to share a tenant with another's. */
  sharesTenant?: boolean;
  /** Set once the ids in their list show that this party is already known under another name. */
  sameAs?: Party;
}

/** Works out the users, lists and directory that a recording needs in order to replay. */
export class RecordedParties {
  private readonly parties = new Map<string, Party>();
  private readonly distributionLists = new Map<string, DistributionListSeed>();

  named(name: string): Party {
    const key = mailboxKey(name);
    const party = this.parties.get(key) ?? { address: isSmtpAddress(key) ? key : undefined };
    this.parties.set(key, party);
    return party.sameAs ?? party;
  }

  /** The first reading of a list is the one that counts, however its owner was named. */
  setStartingList(owner: Party, list: Required<ListSeed>): void {
    const known = this.distinct().find((party) => party.list && party.list.groups[0]?.id === list.groups[0]?.id);
    if (!known) owner.list ??= list;
    if (!known || known === owner) return;
    owner.sameAs = known;
    known.address ??= owner.address;
    known.impersonates ??= owner.impersonates;
  }

  addDistributionList(caller: Party, list: DistributionListSeed): void {
    caller.sharesTenant = true;
    if (!this.distributionLists.has(mailboxKey(list.address)))
      this.distributionLists.set(mailboxKey(list.address), list);
  }

  addressOf(party: Party): string {
    const person = party.sameAs ?? party;
    return person.address ?? `caller${this.distinct().indexOf(person) + 1}@recorded.example`;
  }

  /** `callers` are in the seed even if they own no list that was read. */
  toSeed(callers: readonly Party[]): Seed {
    const people = [
      ...new Set([
        ...callers.map((party) => party.sameAs ?? party),
        ...this.distinct().filter(({ list, publishes }) => list ?? publishes),
      ]),
    ];
    const sharing = people.filter(({ sharesTenant }) => sharesTenant).map((party) => this.addressOf(party));
    return {
      tenants: oneTenantFor([...sharing, ...this.distributionLists.keys()]),
      users: people.map((party) => ({
        address: this.addressOf(party),
        impersonate: party.impersonates,
        list: party.list,
      })),
      distributionLists: this.distributionLists.size > 0 ? [...this.distributionLists.values()] : undefined,
    };
  }

  private distinct(): Party[] {
    return [...this.parties.values()].filter(({ sameAs }) => !sameAs);
  }
}
