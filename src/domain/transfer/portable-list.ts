import type { ContactFields } from '../book/contact-fields.js';
import type { BuiltInKind, MigrationState, Phone } from '../list/model.js';
import type { XmppSubscription } from '../list/xmpp-subscription.js';
import type { MemberType } from '../privacy/containers/manifest.js';

/** Something in a file or on another server that was not taken over. */
export interface Skipped {
  readonly line?: number;
  readonly what: string;
  readonly reason: string;
}

export interface PortableGroup {
  readonly name: string;
  /** Set where the source marks it so. A built-in group is also known by its name. */
  readonly builtIn?: BuiltInKind;
  /** Makes it a distribution group. */
  readonly smtpAddress?: string;
  readonly externalUri?: string;
  /** Its number at the source, which it keeps if it can. */
  readonly number?: number;
  readonly line?: number;
}

/** A contact for the address book alone, or a personal group. */
export interface PortableBookContact {
  readonly name?: string;
  /** Must already be valid: pass the fields through `acceptedFields`. */
  readonly contactFields: ContactFields;
  readonly line?: number;
}

export interface PortableContact {
  readonly address: string;
  readonly name?: string;
  readonly phone?: Phone;
  readonly groups: readonly PortableGroup[];
  readonly tagged?: boolean;
  readonly subscribed?: boolean;
  readonly xmppSubscription?: XmppSubscription;
  readonly externalUri?: string;
  /** Well-formed XML. */
  readonly extension?: string;
  /** Must already be valid. Unless this is a phone contact, `listAddressOf(contactFields)` must equal `address`. */
  readonly contactFields?: ContactFields;
  readonly inBook?: boolean;
  readonly line?: number;
}

export interface PortableMember {
  readonly type: MemberType;
  /** As the source spells it. Empty for a type that has none. */
  readonly value: string;
  readonly line?: number;
}

export interface PortableContainer {
  /** A whole number, and not negative. */
  readonly id: number;
  readonly members: readonly PortableMember[];
  readonly line?: number;
}

/** The bytes of photos by their `PhotoId`. They need not be in memory. */
export interface PhotoBytes {
  get(id: string): Buffer | undefined;
  set(id: string, bytes: Buffer): unknown;
}

/** A list from a file or another server, not yet validated. It may hold a group or a contact twice. */
export interface PortableList {
  /** Absent where the source names none. */
  readonly owner?: string;
  readonly line?: number;
  /** A contact may also refer to groups that are not listed here. */
  readonly groups: readonly PortableGroup[];
  readonly contacts: readonly PortableContact[];
  readonly cards?: readonly PortableBookContact[];
  /** The name of the one book that takes the `cards`. The list then has no `contacts`. */
  readonly book?: string;
  /** Has every photo that the fields of its contacts name. */
  readonly photos?: PhotoBytes;
  readonly containers?: readonly PortableContainer[];
  readonly skipped: readonly Skipped[];
  readonly migrationState?: MigrationState;
}
