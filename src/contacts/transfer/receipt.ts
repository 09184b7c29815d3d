import { hash } from 'node:crypto';
import type { Contact, ContactDetails, Group } from '../model.js';

/** What one import or migration added to a list. It is stored as JSON. */
export interface Receipt {
  /** Each new contact's id, and its fingerprint as it was added. */
  readonly contacts: readonly (readonly [string, string])[];
  readonly groups: readonly Pick<Group, 'id' | 'name' | 'externalUri'>[];
  /** What contacts that were there already gained: fields that were empty, and groups by number. */
  readonly gains: readonly {
    readonly id: string;
    readonly details: Partial<ContactDetails>;
    readonly groups: readonly number[];
  }[];
  /** The external URIs that groups which were there already gained. */
  readonly groupGains: readonly Pick<Group, 'id' | 'externalUri'>[];
}

/** Differs if anything that a user can change of a contact does. */
export function fingerprint(
  { name, phone, tagged, subscribed, externalUri, extension }: Contact,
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
  ];
  return hash('sha1', JSON.stringify(state), 'base64').slice(0, 10);
}
