import {
  type ContactFieldName,
  type ContactFields,
  DATE_FIELDS,
  EMAIL_FIELDS,
  fieldNamesOf,
  IM_FIELDS,
  PHONE_FIELDS,
  valuesOf,
  withoutFields,
} from '../book/contact-fields.js';
import { imKeyOf, numberKey } from './contact-keys.js';

/** Fields that are merged as a group: the parts of a postal address, of an e-mail address, or of the notes. */
const FIELD_GROUP = /^(Business|Home|Other)(?=Street|City|State|CountryOrRegion|PostalCode)|^EmailAddress\d|^Body/;
const ADDRESS_KINDS: readonly (readonly ContactFieldName[])[] = [EMAIL_FIELDS, IM_FIELDS];
const DATES = new Set<ContactFieldName>(DATE_FIELDS);
const PHONES = new Set<ContactFieldName>(PHONE_FIELDS);

const fieldGroupOf = (field: ContactFieldName): string => FIELD_GROUP.exec(field)?.[0] ?? field;

/** A field's value, normalised so that an export and a new import do not make it differ. */
function comparableValue(contactFields: ContactFields, field: ContactFieldName): string {
  if (field.startsWith('x:')) return JSON.stringify(contactFields[field]);
  const text = valuesOf(contactFields, field)
    .map((value) => value.trim().replace(/\r\n?/g, '\n'))
    .sort()
    .join('\0');
  if (DATES.has(field)) return text.slice(0, 'YYYY-MM-DD'.length);
  if (ADDRESS_KINDS.some((kind) => kind.includes(field))) return imKeyOf(text) ?? text;
  return PHONES.has(field) ? numberKey(text) : text;
}

/** The fields of `incoming` that `own` lacks, and those that conflict with a value in `own`. */
export function missingFields(
  own: ContactFields,
  incoming: ContactFields,
): { missing: ContactFields; conflicting: ContactFieldName[] } {
  const has = (mine: ContactFieldName, theirs: ContactFieldName): boolean =>
    own[mine] !== undefined &&
    (own[mine] === incoming[theirs] || comparableValue(own, mine) === comparableValue(incoming, theirs));
  const differing = fieldNamesOf(incoming).filter((field) => !has(field, field));
  const heldElsewhere = new Set<string>(
    differing.filter((field) => ADDRESS_KINDS.find((kind) => kind.includes(field))?.some((other) => has(other, field))),
  );
  const candidates = differing.filter((field) => !heldElsewhere.has(fieldGroupOf(field)));
  // Notes with no type are text.
  const isSet = (field: ContactFieldName): boolean => own[field === 'BodyType' ? 'Body' : field] !== undefined;
  const occupiedGroups = new Set(candidates.filter(isSet).map(fieldGroupOf));
  const conflicting = candidates.filter((field) => occupiedGroups.has(fieldGroupOf(field)));
  const missing = Object.fromEntries(candidates.map((field) => [field, incoming[field]])) as ContactFields;
  return { missing: withoutFields(missing, conflicting), conflicting };
}
