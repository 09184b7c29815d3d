import type { ContactFields, ListField, TextField } from '../../domain/book/contact-fields.js';

// CSV and vCard have only contacts, each of which names its groups.

/** Our exports record where each contact is stored, so that an import puts it back there. */
export const KEPT_IN = ['address book', 'IM list', 'both'] as const;
export type KeptIn = (typeof KEPT_IN)[number];

export type ContactFieldsDraft = { -readonly [Field in TextField]?: string } & {
  -readonly [Field in ListField]?: string[];
};

export interface FlatContact {
  readonly line: number;
  readonly name?: string;
  /** The candidates for the contact's IM address, best first. */
  readonly addresses: readonly string[];
  /** Used if none of `addresses` is valid. */
  readonly phoneNumbers?: readonly string[];
  readonly groups: readonly string[];
  /** Not yet validated. Absent in a format that has only IM lists. */
  readonly contactFields?: ContactFields;
  /**
   * Set if it comes from a vCard, whose fields are valid already. A bare card has no parameters, and no more than a
   * name, an address and groups.
   */
  readonly vcard?: { readonly isBare: boolean };
  readonly keptIn?: KeptIn;
  /** The list address of a phone contact that also has address-book fields. */
  readonly telUri?: string;
}

export function keptInNamed(text: string | undefined): KeptIn | undefined {
  return KEPT_IN.find((place) => place.toLowerCase() === text?.trim().toLowerCase());
}
