import type { TenantCounts } from '../../store/directory/content-counts.js';
import type { GrantCounts } from '../../store/directory/grants.js';
import { counted, joinWithAnd } from './output.js';

type Contacts = 'contacts' | 'imContacts' | 'addressBookOnlyContacts';
type Counts = Pick<TenantCounts, Contacts> & Partial<TenantCounts>;
type Kind = Exclude<keyof TenantCounts, Contacts | 'users'>;

const NOUNS: Readonly<Record<Kind, readonly [singular: string, plural?: string]>> = {
  groups: ['group'],
  photos: ['photo'],
  contactPhotos: ['contact photo'],
  bookGrants: ['grant of a book', 'grants of books'],
  earlierVersions: ['earlier version of a contact', 'earlier versions of contacts'],
  publications: ['publication'],
  containers: ['added container'],
  containerMembers: ['container member'],
  tokens: ['token'],
  certificates: ['certificate'],
  appPasswords: ['application password'],
  consoleSessions: ['console session'],
  endpoints: ['endpoint'],
  subscribers: ['subscriber'],
  subscriptions: ['event subscription'],
  importReceipts: ['import receipt'],
  pastCalls: ['past call'],
  domains: ['domain'],
  distributionLists: ['distribution list'],
  distributionListMembers: ['distribution list member'],
  identityProviders: ['identity provider'],
  auditEntries: ['audit entry', 'audit entries'],
};

/** Lists the counts for a message. Contacts are always named, and other kinds only if there are some. */
export function contentsText(counts: Counts): string {
  const { users, contacts, imContacts, addressBookOnlyContacts } = counts;
  const places = ` (${imContacts} on the IM list, ${addressBookOnlyContacts} only in the address book)`;
  const others = (Object.keys(NOUNS) as Kind[]).flatMap((kind) => {
    const [[singular, plural], count = 0] = [NOUNS[kind], counts[kind]];
    if (count === 0) return [];
    return plural && count > 1 ? `${count} ${plural}` : counted(count, singular);
  });
  return joinWithAnd([
    ...(users === undefined ? [] : [counted(users, 'user')]),
    counted(contacts, 'contact') + (contacts > 0 ? places : ''),
    ...others,
  ]);
}

/** Describes withdrawn grants in one sentence that starts with `verb`. Empty if there are none. */
export function grantLines(counts: GrantCounts, grantee: string, verb = 'Withdrew'): string[] {
  const { containerMemberships: inContainers, distributionListMemberships: inLists, xmppSubscriptions } = counts;
  const parts = [
    ...(inContainers > 0 ? [counted(inContainers, 'container membership')] : []),
    ...(inLists > 0 ? [counted(inLists, 'distribution list membership')] : []),
    ...(xmppSubscriptions > 0 ? [counted(xmppSubscriptions, 'XMPP subscription')] : []),
  ];
  return parts.length === 0 ? [] : [`${verb} what others had granted to ${grantee}: ${joinWithAnd(parts)}.`];
}
