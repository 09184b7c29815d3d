import {
  type ContactFieldName,
  type ContactFields,
  type DerivedField,
  type ExtendedField,
  valuesOf,
} from './contact-fields.js';
import { notesAsText } from './notes.js';
import { addressesIn } from './record-fields.js';
import { defaultUid, idInUid } from './uid.js';
import { IMPORTANCES, SENSITIVITIES } from './value-types.js';

/** PidTagUrlCompName: the file name under which DavMail serves an item. */
const URL_NAME_TAG = 0x10f3;
export const URL_NAME_PROPERTY: ExtendedField = `x:String:tag:#${URL_NAME_TAG}`;

export const defaultUrlName = (id: string): string => `${defaultUid(id)}.EML`;

/** The inverse of `defaultUrlName`, whatever the case of the name. */
export const idInUrlName = (name: string): string | undefined => idInUid(name.toLowerCase().replace(/\.eml$/, ''));

interface Derivation {
  /** The stored field that a write goes to. Without one, a write changes nothing. */
  readonly source?: ContactFieldName;
  read(contactFields: ContactFields): string | readonly string[] | undefined;
  /** The value of `source` for a written one, where the two differ. Undefined if the written one is not valid. */
  toSource?(value: string): string | undefined;
}

const numbered = (source: 'Importance' | 'Sensitivity', names: readonly string[]): Derivation => ({
  source,
  read: ({ [source]: name }) => name && String(names.indexOf(name)),
  toSource: (value) => (/^\s*\+?\d+\s*$/.test(value) ? names[Number(value)] : undefined),
});

const DERIVATIONS: ReadonlyMap<ContactFieldName, Derivation> = new Map<DerivedField, Derivation>([
  ['AbchAddresses', { read: (fields) => fields.AbchEmailAddresses && addressesIn(fields, 'AbchEmailAddresses') }],
  ['UrlAddresses', { read: (fields) => addressesIn(fields, 'Urls') }],
  ['HasPicture', { read: ({ PhotoId }) => PhotoId && 'true' }],
  ['ImportanceNumber', numbered('Importance', IMPORTANCES)],
  ['SensitivityNumber', numbered('Sensitivity', SENSITIVITIES)],
  ['TextBody', { source: 'Body', read: notesAsText }],
  [
    'UrlName',
    { source: URL_NAME_PROPERTY, read: (fields) => valuesOf(fields, URL_NAME_PROPERTY)[0] ?? fields.DefaultUrlName },
  ],
]);
const SET_BY_STORE: readonly ContactFieldName[] = ['DateTimeCreated', 'LastModifiedTime', 'ItemNumber'];

export const DERIVED_FIELDS = [...DERIVATIONS.keys()];

/** Like `valuesOf`, for a field that may be derived. */
export function readValues(contactFields: ContactFields, field: ContactFieldName): readonly string[] {
  const derivation = DERIVATIONS.get(field);
  if (!derivation) return valuesOf(contactFields, field);
  const value = derivation.read(contactFields);
  return typeof value === 'string' ? [value] : (value ?? []);
}

/** The stored field that a write of this one goes to. Undefined if only the store gives it a value. */
export function storedFieldFor(field: ContactFieldName): ContactFieldName | undefined {
  if (SET_BY_STORE.includes(field)) return undefined;
  return DERIVATIONS.has(field) ? DERIVATIONS.get(field)?.source : field;
}

/** What a written value is stored as. Undefined if it is not valid. */
export function storedValueFor(
  field: ContactFieldName,
  value: string | readonly string[],
): string | readonly string[] | undefined {
  const derivation = DERIVATIONS.get(field);
  return derivation?.toSource ? derivation.toSource(String(value)) : value;
}
