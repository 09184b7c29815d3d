import type { ContactFields } from '../book/contact-fields.js';
import type { XmppSubscription } from './xmpp-subscription.js';

export type BuiltInKind = 'otherContacts' | 'tagged' | 'favorites';
export type GroupKind = BuiltInKind | 'user' | 'distribution';

/** What Exchange calls each kind. */
export const GROUP_TYPES: Readonly<Record<GroupKind, string>> = {
  otherContacts: 'IPM.DistList.MOC.OtherContacts',
  tagged: 'IPM.DistList.MOC.Tagged',
  favorites: 'IPM.DistList.MOC.Favorites',
  user: 'IPM.DistList.MOC.UserGroup',
  distribution: 'IPM.DistList.MOC.DG',
};

/** Every list has these groups, under these numbers. */
export const BUILT_IN_NUMBERS: Readonly<Record<BuiltInKind, number>> = { otherContacts: 1, tagged: 2, favorites: 3 };

export function isBuiltIn(kind: GroupKind): kind is BuiltInKind {
  return kind in BUILT_IN_NUMBERS;
}

export interface Group {
  readonly id: string;
  /** Small, stable and never reused within its list. */
  readonly number: number;
  readonly kind: GroupKind;
  /** English for a built-in group. */
  readonly name: string;
  /** Set for a distribution group. */
  readonly smtpAddress: string | null;
  readonly externalUri: string | null;
  /** The stamp of the list version that last changed the group or its membership. */
  readonly stamp: string;
}

export interface Phone {
  readonly number: string;
  readonly sipAddress: string;
}

/** A contact of the address book, or a quick contact, which is there only while it is on the IM list. */
export interface StoredContact {
  readonly id: string;
  /** A book, a trash folder, or that of the quick contacts. */
  readonly folderId: string;
  /** The normalised address. Like `address`, it is null unless the contact is on the IM list. */
  readonly key: string | null;
  readonly address: string | null;
  /** The contact's other fields. Null for a quick contact until they are edited. */
  readonly contactFields: ContactFields | null;
  readonly name: string | null;
  /** Set for a phone contact, whose address is a tel URI. */
  readonly phone: Phone | null;
  readonly tagged: boolean;
  /** Whether clients ask for its presence. */
  readonly subscribed: boolean;
  /** Set if it came from an XMPP roster. Only an export reads it. */
  readonly xmppSubscription: XmppSubscription | null;
  readonly externalUri: string | null;
  /** Well-formed XML that clients keep with it, without the tag. */
  readonly extension: string | null;
  /** In milliseconds since 1970. */
  readonly createdAt: number;
  /** Absent for a contact that has never changed, and when the whole IM list is read. */
  readonly modifiedAt?: number | null;
  /** Rises with each item that is added to its folder. A quick contact has none. */
  readonly itemNumber?: number | null;
  /** The stamp of the list version that last changed the contact or its groups. */
  readonly stamp: string;
}

/** A contact on the IM list. */
export interface Contact extends StoredContact {
  readonly key: string;
  readonly address: string;
}

export function isListed(contact: StoredContact): contact is Contact {
  return contact.key !== null;
}

/** The contact as it is once it has left the IM list. */
export function withoutListing(contact: StoredContact): StoredContact {
  return {
    ...contact,
    key: null,
    address: null,
    phone: null,
    tagged: false,
    subscribed: true,
    xmppSubscription: null,
    externalUri: null,
    extension: null,
  };
}

/** What can be changed of a contact. */
export type ContactDetails = Pick<
  Contact,
  'name' | 'phone' | 'tagged' | 'subscribed' | 'xmppSubscription' | 'externalUri' | 'extension' | 'contactFields'
>;

export interface Limits {
  readonly maxContacts: number;
  /** Counts added groups and distribution groups. */
  readonly maxGroups: number;
  readonly maxAddressBook: number;
}

export const DEFAULT_LIMITS: Limits = { maxContacts: 1000, maxGroups: 64, maxAddressBook: 50_000 };

export const MIGRATION_STATES = ['disabled', 'allowed', 'migrating', 'migrated'] as const;
export type MigrationState = (typeof MIGRATION_STATES)[number];

export interface ListVersion {
  readonly version: number;
  readonly stamp?: string;
}

/** What a change must know of the whole list, kept in one row so that no write has to read the list. */
export interface ListHead {
  readonly version: number;
  /** Random for each version, so that a version number that is reused after restoring a backup can be told apart. */
  readonly stamp: string;
  readonly contactCount: number;
  readonly addedGroupCount: number;
  /** The contacts in all books that are not in the trash. */
  readonly bookCount: number;
  readonly nextGroupNumber: number;
  readonly migrationState: MigrationState;
}

/** One entry of a version in the change log. The key still names the item once it is gone. */
export interface ItemChange {
  /**
   * `card` is an address-book contact, and `listing` is its entry on the IM list. `contact` is a quick contact, which
   * is both an item and an entry on the list. These values are stored.
   */
  readonly kind: 'contact' | 'group' | 'card' | 'listing' | 'book';
  /** A group is `regrouped` if only its members have changed. */
  readonly action: 'added' | 'changed' | 'regrouped' | 'removed';
  readonly id: string;
  /** The address of a quick contact or a listing, the number of a group, the name of a book, or else the id. */
  readonly key: string | number;
  /** The folder of a `card`, unless that is Contacts. */
  readonly folderId?: string;
  /** The id that an added `card` had before it was moved. */
  readonly movedFrom?: string;
  /** Whether a `card` was private before the change, and is after it. */
  readonly wasPrivate?: boolean;
  readonly isPrivate?: boolean;
}

/** Some of the changes of one version. */
export interface LogPart extends Required<ListVersion> {
  /** In milliseconds since 1970. */
  readonly at: number;
  /** How many changes the whole version has. */
  readonly changeCount: number;
  /** How many of them come before these. */
  readonly position: number;
  readonly changes: readonly ItemChange[];
}

/** Some or all items of a list, in no particular order. Tagged has no memberships: a tag is a flag. */
export interface ListItems {
  readonly groups: readonly Group[];
  readonly contacts: readonly Contact[];
  readonly memberships: readonly { readonly contactId: string; readonly groupNumber: number }[];
}

/** A whole list at one version. */
export interface ListSnapshot extends ListItems {
  readonly head: ListHead;
}

/** The changes since some version, with those of the changed items that are still on the list. */
export interface ListChanges extends ListItems {
  readonly head: ListHead;
  readonly changes: readonly ItemChange[];
}

export function isOfImList({ kind }: ItemChange): boolean {
  return kind !== 'card' && kind !== 'book';
}
