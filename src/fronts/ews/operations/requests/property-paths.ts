import {
  CERTIFICATE_FIELDS,
  type ContactFieldName,
  EMAIL_FIELDS,
  IM_FIELDS,
  LIST_FIELDS,
  PHONE_FIELDS,
  PLACES,
  PLAIN_FIELDS,
  POSTAL_PARTS,
} from '../../../../domain/book/contact-fields.js';
import { RECORD_FIELDS } from '../../../../domain/book/fields-of-2016.js';
import { Refusal } from '../../../../domain/refusal.js';
import { extendedField } from '../../../../formats/contract/extended-field-uri.js';
import type { ExistsType, PathToIndexedFieldType } from '../../../../formats/contract/types.generated.js';
import { type ContractVersion, FIELDS_ADDED_IN_2 } from '../../../../formats/contract/versions.js';

// Maps EWS property paths (FieldURI, IndexedFieldURI and ExtendedFieldURI) to contact fields.

export type PropertyPath = ExistsType;

/** The fields that a FieldURI stands for, if we have it. */
export type FieldUriMap = ReadonlyMap<string, readonly ContactFieldName[]>;

const ITEM_PREFIX_FIELDS = /^(Categories|Culture|Importance|ItemClass|Reminder\w+|Sensitivity|Subject)$/;
const postal = (parts: readonly (typeof POSTAL_PARTS)[number][]): ContactFieldName[] =>
  PLACES.flatMap((place) => parts.map((part) => `${place}${part}` as const));

export const ITEM_FIELD_URIS: FieldUriMap = new Map<string, readonly ContactFieldName[]>([
  ...[...PLAIN_FIELDS, ...LIST_FIELDS, ...CERTIFICATE_FIELDS, ...RECORD_FIELDS].map(
    (field) => [`${ITEM_PREFIX_FIELDS.test(field) ? 'item' : 'contacts'}:${field}`, [field]] as const,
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

const INDEXED_FIELDS: Readonly<Record<string, readonly ContactFieldName[]>> = {
  'contacts:EmailAddress': EMAIL_FIELDS,
  'contacts:ImAddress': IM_FIELDS,
  'contacts:PhoneNumber': PHONE_FIELDS,
};

export function indexedField({ FieldURI, FieldIndex }: PathToIndexedFieldType): ContactFieldName | undefined {
  const part = POSTAL_PARTS.find((known) => FieldURI === `contacts:PhysicalAddress:${known}`);
  return part
    ? postal([part]).find((field) => field === FieldIndex + part)
    : INDEXED_FIELDS[FieldURI]?.find((field) => field === FieldIndex);
}

export function fieldsAt(
  { FieldURI, IndexedFieldURI, ExtendedFieldURI }: PropertyPath,
  fieldUris: FieldUriMap,
  version?: ContractVersion,
): readonly ContactFieldName[] | undefined {
  if (FieldURI) {
    const fields = fieldUris.get(FieldURI.FieldURI);
    return version === 1 && fields?.some((field) => FIELDS_ADDED_IN_2.includes(field)) ? undefined : fields;
  }
  const field = IndexedFieldURI
    ? indexedField(IndexedFieldURI)
    : ExtendedFieldURI && extendedField(ExtendedFieldURI, version);
  return field && [field];
}

/** Refuses an extended property whose name is mixed or incomplete. Version 1 treats it like any unknown field. */
export function checkPropertyName({ ExtendedFieldURI }: PropertyPath, version?: ContractVersion, path?: string): void {
  if (version !== 1 && ExtendedFieldURI && !extendedField(ExtendedFieldURI))
    throw new Refusal('invalid', `${nameOf({ ExtendedFieldURI })} needs a tag alone, or one set with one name or id.`, {
      code: 'ErrorInvalidExtendedProperty',
      path,
    });
}

/** The name of a property path, for error messages. */
export function nameOf({ FieldURI, IndexedFieldURI, ExtendedFieldURI: extended }: PropertyPath): string {
  const name = IndexedFieldURI ? `${IndexedFieldURI.FieldURI} ${IndexedFieldURI.FieldIndex}` : FieldURI?.FieldURI;
  return (
    name ??
    `The extended property ${extended?.PropertyName ?? extended?.PropertyTag ?? extended?.PropertyId ?? 'with no name'}`
  ).slice(0, 200);
}
