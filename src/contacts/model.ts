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

export interface Contact {
  readonly id: string;
  /** What all spellings of its address have in common. */
  readonly key: string;
  readonly address: string;
  readonly name: string | null;
  /** Set for a phone contact, whose address is a tel URI. */
  readonly phone: Phone | null;
  readonly tagged: boolean;
  /** Whether clients ask for its presence. */
  readonly subscribed: boolean;
  readonly externalUri: string | null;
  /** Well-formed XML that clients keep with it, without the tag. */
  readonly extension: string | null;
  /** In milliseconds since 1970. */
  readonly createdAt: number;
  /** The stamp of the list version that last changed the contact or its groups. */
  readonly stamp: string;
}

/** What can be changed of a contact. */
export type ContactDetails = Pick<Contact, 'name' | 'phone' | 'tagged' | 'subscribed' | 'externalUri' | 'extension'>;

export interface Limits {
  readonly maxContacts: number;
  /** Counts added groups and distribution groups. */
  readonly maxGroups: number;
}

export const DEFAULT_LIMITS: Limits = { maxContacts: 1000, maxGroups: 64 };

export const MIGRATION_STATES = ['disabled', 'allowed', 'migrating', 'migrated'] as const;
export type MigrationState = (typeof MIGRATION_STATES)[number];

export interface ListVersion {
  readonly version: number;
  readonly stamp?: string;
}

/** What a change must know of the whole list, kept in one row so that no write has to read the list. */
export interface ListHead {
  readonly version: number;
  /** Random for each version, so that a restored backup is never taken for the history that it lost. */
  readonly stamp: string;
  readonly contactCount: number;
  readonly addedGroupCount: number;
  readonly nextGroupNumber: number;
  readonly migrationState: MigrationState;
}

/** One entry of a version in the change log. The key still names the item once it is gone. */
export interface ItemChange {
  readonly kind: 'contact' | 'group';
  /** A group is `regrouped` if only its members have changed. */
  readonly action: 'added' | 'changed' | 'regrouped' | 'removed';
  readonly id: string;
  /** The address of a contact, or the number of a group. */
  readonly key: string | number;
}

/** A whole list at one version, in no particular order. Tagged has no memberships: a tag is a flag. */
export interface ListSnapshot {
  readonly head: ListHead;
  readonly groups: readonly Group[];
  readonly contacts: readonly Contact[];
  readonly memberships: readonly { readonly contactId: string; readonly groupNumber: number }[];
}
