import { hash } from 'node:crypto';
import type { Card } from '../book/card.js';
import type { ContactDetails, Group, StoredContact } from '../list/model.js';
import { cardText } from './card-identity.js';
import type { PlannedMember } from './container-plan.js';

/** What one import or migration added to a list. It is stored as JSON. */
export interface Receipt {
  /** Each new contact's id, and its fingerprint as it was added. */
  readonly contacts: readonly (readonly [string, string])[];
  readonly groups: readonly Pick<Group, 'id' | 'name' | 'externalUri'>[];
  /** What contacts that were there already gained: fields that were empty, and groups by number. */
  readonly gains: readonly {
    readonly id: string;
    readonly details: Partial<Omit<ContactDetails, 'card'>>;
    readonly groups: readonly number[];
    /** The fields that its card gained. */
    readonly fields?: Card;
    /** Set if it was a quick contact, with the card that it had. */
    readonly asQuick?: { readonly card: Card | null };
    /** Set if it was in the address book alone, and joined the IM list. */
    readonly joined?: true;
  }[];
  /** The external URIs that groups which were there already gained. */
  readonly groupGains: readonly Pick<Group, 'id' | 'externalUri'>[];
  /** This and what follows are absent from receipts that are older than containers. */
  readonly members?: readonly PlannedMember[];
  readonly containers?: readonly number[];
  /** The users who were in a container before they joined the list. */
  readonly namedBefore?: readonly string[];
}

/** Differs if anything that a user can change of a contact does. Stored receipts rely on the value for one with no card. */
export function fingerprint(
  { name, phone, tagged, subscribed, externalUri, extension, card }: StoredContact,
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
    ...(card ? [cardText(card)] : []),
  ];
  return hash('sha1', JSON.stringify(state), 'base64').slice(0, 10);
}
