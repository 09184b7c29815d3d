import { hash } from 'node:crypto';
import type { AliasMerge } from '../book/alias-merge.js';
import type { ContactFields } from '../book/contact-fields.js';
import type { ContactDetails, Group, StoredContact } from '../list/model.js';
import { canonicalJson } from './contact-keys.js';
import type { PlannedMember } from './container-plan.js';

/** What one import or migration added to a list. It is stored as JSON. */
export interface Receipt {
  /** Each new contact's id, and its fingerprint as it was added. */
  readonly contacts: readonly (readonly [string, string])[];
  readonly groups: readonly Pick<Group, 'id' | 'name' | 'externalUri'>[];
  /** What was added to contacts that already existed: fields that were empty, and groups by number. */
  readonly gains: readonly {
    readonly id: string;
    readonly details: Partial<Omit<ContactDetails, 'contactFields'>>;
    readonly groups: readonly number[];
    /** The contact fields that were added. */
    readonly fields?: ContactFields;
    /** The values that were appended to the `VCardLines` that it had. */
    readonly lines?: readonly string[];
    /** Set if it was a quick contact before the import, with the fields that it had then. `card` is the stored key. */
    readonly asQuick?: { readonly card: ContactFields | null };
    /** Set if it was in the address book alone, and joined the IM list. */
    readonly joined?: true;
  }[];
  /** The external URIs that groups which were there already gained. */
  readonly groupGains: readonly Pick<Group, 'id' | 'externalUri'>[];
  /** This and the properties below are absent from receipts written before containers existed. */
  readonly members?: readonly PlannedMember[];
  readonly containers?: readonly number[];
  /** The users who were in a container before they joined the list. */
  readonly namedBefore?: readonly string[];
  /** Set by the upgrade to schema 13, for each contact of an earlier receipt whose MAPI properties it moved. */
  readonly aliasMerges?: readonly (readonly [id: string, merge: AliasMerge])[];
}

/**
 * A hash of all that a user can change in a contact. Receipts store it, so its value must not change between releases.
 */
export function fingerprint(
  { name, phone, tagged, subscribed, externalUri, extension, contactFields }: StoredContact,
  groupNumbers: readonly number[],
): string {
  const state = [
    name,
    phone?.number,
    phone?.sipAddress,
    tagged,
    subscribed,
    externalUri,
    extension,
    groupNumbers.toSorted(),
    ...(contactFields ? [canonicalJson(contactFields)] : []),
  ];
  return hash('sha1', JSON.stringify(state), 'base64').slice(0, 10);
}

/** What imports have added to one mailbox. */
export interface ReceiptRows {
  /** Newest first. */
  all(): Promise<Receipt[]>;
  insert(version: number, receipt: Receipt): Promise<void>;
  deleteAll(): Promise<void>;
  /** Removes what the receipts hold of these contacts. */
  erase(ids: ReadonlySet<string>): Promise<void>;
}
