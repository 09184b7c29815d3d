/** What a test server, or a scenario, starts with. */
export interface Seed {
  /** A domain that is named nowhere here gets a tenant of its own. */
  readonly tenants?: readonly TenantSeed[];
  readonly users?: readonly UserSeed[];
  readonly distributionLists?: readonly DistributionListSeed[];
}

export interface TenantSeed {
  readonly name: string;
  readonly domains: readonly string[];
  readonly maxContacts?: number;
  readonly maxGroups?: number;
  readonly maxAddressBook?: number;
  readonly federation?: boolean;
  /** False keeps the directory out of each user's CardDAV address books. */
  readonly listDirectory?: boolean;
}

export interface UserSeed {
  readonly address: string;
  /** Without a password or a token, the user cannot sign in. */
  readonly password?: string;
  /** Any text, to be accepted as this user's Bearer or CallContext token. */
  readonly token?: string;
  readonly name?: string;
  /** `company`, `title` and `phone` go into the user's directory entry. */
  readonly company?: string;
  readonly title?: string;
  readonly phone?: string;
  readonly impersonate?: boolean;
  readonly admin?: boolean;
  readonly list?: ListSeed;
}

export interface DistributionListSeed {
  readonly address: string;
  readonly name?: string;
  readonly members?: readonly string[];
}

export interface ListSeed {
  /** Needed only for empty groups and distribution groups: a contact's groups are added as they are named. */
  readonly groups?: readonly GroupSeed[];
  readonly contacts?: readonly ContactSeed[];
}

export interface GroupSeed {
  /** Other Contacts, Favorites and Tagged name the built-in groups. */
  readonly name: string;
  /** Makes it a distribution group. */
  readonly smtpAddress?: string;
  /** In a scenario, what the fixtures call this group. */
  readonly id?: string;
}

export interface ContactSeed {
  readonly address: string;
  readonly name?: string;
  /** By name. A contact with none is in Other Contacts. */
  readonly groups?: readonly string[];
  readonly tagged?: boolean;
  /** Makes it a phone contact, whose address is a tel URI. */
  readonly phone?: { readonly number: string; readonly sipAddress: string };
  /** In a scenario, what the fixtures call this contact. */
  readonly id?: string;
  /** In a scenario, what the fixtures call its persona. */
  readonly personaId?: string;
}

/** Every group that a list names, each once, with those under `groups` first. */
export function groupsNamedIn({ groups = [], contacts = [] }: ListSeed): GroupSeed[] {
  const named = new Set(contacts.flatMap((contact) => contact.groups ?? []));
  for (const { name } of groups) named.delete(name);
  return [...groups, ...[...named].map((name) => ({ name }))];
}
