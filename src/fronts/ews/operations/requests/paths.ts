import {
  type CardField,
  EMAIL_FIELDS,
  IM_FIELDS,
  LIST_FIELDS,
  PHONE_FIELDS,
  PLACES,
  PLAIN_FIELDS,
  POSTAL_PARTS,
} from '../../../../domain/book/card.js';
import { extendedField } from '../../../../formats/contract/extended-field-uri.js';
import type { ExistsType, PathToIndexedFieldType } from '../../../../formats/contract/types.generated.js';

// Which fields of a card the paths in a request mean.

export type Path = ExistsType;

/** The fields that a FieldURI stands for, if we have it. */
export type Vocabulary = ReadonlyMap<string, readonly CardField[]>;

const OF_EVERY_ITEM = /^(Categories|Culture|Importance|ItemClass|Reminder\w+|Sensitivity|Subject)$/;
const postal = (parts: readonly (typeof POSTAL_PARTS)[number][]): CardField[] =>
  PLACES.flatMap((place) => parts.map((part) => `${place}${part}` as const));

export const ITEM_VOCABULARY: Vocabulary = new Map<string, readonly CardField[]>([
  ...[...PLAIN_FIELDS, ...LIST_FIELDS].map(
    (field) => [`${OF_EVERY_ITEM.test(field) ? 'item' : 'contacts'}:${field}`, [field]] as const,
  ),
  ['contacts:Culture', ['Culture']],
  ['contacts:EmailAddresses', EMAIL_FIELDS],
  ['contacts:ImAddresses', IM_FIELDS],
  ['contacts:PhoneNumbers', PHONE_FIELDS],
  ['contacts:PhysicalAddresses', postal(POSTAL_PARTS)],
  ['item:Body', ['Body']],
  ['item:DateTimeCreated', ['DateTimeCreated']],
  ['item:DateTimeReceived', ['DateTimeCreated']],
  ['item:LastModifiedTime', ['LastModifiedTime']],
]);

const RANGES: Readonly<Record<string, readonly CardField[]>> = {
  'contacts:EmailAddress': EMAIL_FIELDS,
  'contacts:ImAddress': IM_FIELDS,
  'contacts:PhoneNumber': PHONE_FIELDS,
};

export function indexedField({ FieldURI, FieldIndex }: PathToIndexedFieldType): CardField | undefined {
  const part = POSTAL_PARTS.find((known) => FieldURI === `contacts:PhysicalAddress:${known}`);
  return part
    ? postal([part]).find((field) => field === FieldIndex + part)
    : RANGES[FieldURI]?.find((field) => field === FieldIndex);
}

export function fieldsAt(
  { FieldURI, IndexedFieldURI, ExtendedFieldURI }: Path,
  vocabulary: Vocabulary,
): readonly CardField[] | undefined {
  if (FieldURI) return vocabulary.get(FieldURI.FieldURI);
  const field = IndexedFieldURI ? indexedField(IndexedFieldURI) : ExtendedFieldURI && extendedField(ExtendedFieldURI);
  return field && [field];
}

/** For messages. */
export function nameOf({ FieldURI, IndexedFieldURI, ExtendedFieldURI: extended }: Path): string {
  const name = IndexedFieldURI ? `${IndexedFieldURI.FieldURI} ${IndexedFieldURI.FieldIndex}` : FieldURI?.FieldURI;
  return (
    name ??
    `The extended property ${extended?.PropertyName ?? extended?.PropertyTag ?? extended?.PropertyId ?? 'with no name'}`
  ).slice(0, 200);
}
