import {
  type CardField,
  EMAIL_FIELDS,
  type ExtendedField,
  IM_FIELDS,
  LIST_FIELDS,
  PHONE_FIELDS,
  PLACES,
  PLAIN_FIELDS,
  POSTAL_PARTS,
} from '../../../../domain/book/card.js';
import { fieldMeantBy, tagged } from '../../../../domain/book/extended-fields.js';
import { ADDRESS_SET } from '../../../../domain/book/items.js';
import type {
  DistinguishedPropertySetType,
  ExistsType,
  PathToExtendedFieldType,
  PathToIndexedFieldType,
} from '../../../../formats/contract/types.generated.js';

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

const MAPI_SET = '-0000-0000-c000-000000000046';
const SETS: Readonly<Record<DistinguishedPropertySetType, string>> = {
  Address: ADDRESS_SET,
  Appointment: `00062002${MAPI_SET}`,
  CalendarAssistant: '11000e07-b51b-40d6-af21-caa85edab1d0',
  Common: `00062008${MAPI_SET}`,
  InternetHeaders: `00020386${MAPI_SET}`,
  Meeting: '6ed8da90-450b-101b-98da-00aa003f1305',
  PublicStrings: `00020329${MAPI_SET}`,
  Sharing: `00062040${MAPI_SET}`,
  Task: `00062003${MAPI_SET}`,
  UnifiedMessaging: '4442858e-a9e3-4f80-b900-317a210cc15b',
};

/** Nothing, unless the path has a tag alone, or one set with one name or number. */
function propertyAt({
  PropertyTag,
  PropertyType,
  PropertySetId,
  DistinguishedPropertySetId: setName,
  PropertyName,
  PropertyId,
}: PathToExtendedFieldType): ExtendedField | undefined {
  const sets = [PropertySetId?.toLowerCase(), setName && SETS[setName]].filter((set) => set !== undefined);
  const names = [PropertyName?.replace(/^#/, '##'), PropertyId === undefined ? undefined : `#${PropertyId}`].filter(
    (name) => name !== undefined,
  );
  if (PropertyTag === undefined)
    return sets.length === 1 && names.length === 1 ? `x:${PropertyType}:${sets.join()}:${names.join()}` : undefined;
  return sets.length + names.length > 0 ? undefined : tagged(Number(PropertyTag), PropertyType);
}

export function extendedField(path: PathToExtendedFieldType): CardField | undefined {
  const property = propertyAt(path);
  return property && fieldMeantBy(property);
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
