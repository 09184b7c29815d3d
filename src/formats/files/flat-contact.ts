import type { Card, ListField, TextField } from '../../domain/book/card.js';

// CSV and vCard have only contacts, each of which names its groups.

/** What our own exports say of a contact that has a card, so that it comes back to where it was. */
export const KEPT_IN = ['address book', 'IM list', 'both'] as const;
export type KeptIn = (typeof KEPT_IN)[number];

export type CardDraft = { -readonly [Field in TextField]?: string } & { -readonly [Field in ListField]?: string[] };

export interface FlatContact {
  readonly line: number;
  readonly name?: string;
  /** Those that it might be reached at, best first. */
  readonly addresses: readonly string[];
  /** To fall back on. */
  readonly phoneNumbers?: readonly string[];
  readonly groups: readonly string[];
  /** Unchecked. Absent in a format that has only lists. */
  readonly card?: Card;
  readonly keptIn?: KeptIn;
  /** The address of a phone contact that has a card. */
  readonly telUri?: string;
}

export function keptInNamed(text: string | undefined): KeptIn | undefined {
  return KEPT_IN.find((place) => place.toLowerCase() === text?.trim().toLowerCase());
}
