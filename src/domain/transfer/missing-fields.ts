import {
  type ContactFieldName,
  type ContactFields,
  DATE_FIELDS,
  EMAIL_FIELDS,
  fieldNamesOf,
  IM_FIELDS,
  PHONE_FIELDS,
  PHOTO_FIELDS,
  valuesOf,
  withoutFields,
} from '../book/contact-fields.js';
import { imKeyOf, numberKey } from './contact-keys.js';
import { shiftedFields } from './shifted-fields.js';

/** Fields that are merged as a group: the parts of a postal address, of an e-mail address, of the notes or of a photo. */
const FIELD_GROUP =
  /^(Business|Home|Other)(?=Street|City|State|CountryOrRegion|PostalCode)|^EmailAddress\d|^Body|^Photo/;
const ADDRESS_KINDS: readonly (readonly ContactFieldName[])[] = [EMAIL_FIELDS, IM_FIELDS];
const OVERFLOWS = [
  ['MoreEmailAddresses', EMAIL_FIELDS],
  ['MoreImAddresses', IM_FIELDS],
  ['MorePhoneNumbers', PHONE_FIELDS],
] as const;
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

/** Without the fields that are not compared, and the values that `own` has in another place, such as an overflow list. */
function comparedFields(own: ContactFields, incoming: ContactFields): ContactFields {
  const ignored: ContactFieldName[] = ['Uid', 'VCardLines', ...(own.PhotoId === incoming.PhotoId ? PHOTO_FIELDS : [])];
  let compared = incoming;
  for (const [overflow, fields] of OVERFLOWS) {
    if (!own[overflow] && !incoming[overflow]) continue;
    const keyOf = (text: string): string =>
      fields === PHONE_FIELDS ? numberKey(text) : (imKeyOf(text) ?? text.trim());
    const keysIn = (names: readonly ContactFieldName[]): Set<string> =>
      new Set(names.flatMap((field) => valuesOf(own, field)).map(keyOf));
    const [inOverflow, anywhere] = [keysIn([overflow]), keysIn([overflow, ...fields])];
    const lacking = incoming[overflow]?.filter((text) => !anywhere.has(keyOf(text))) ?? [];
    compared = { ...compared, [overflow]: lacking.length > 0 ? lacking : undefined };
    for (const field of fields)
      if (valuesOf(incoming, field).some((text) => inOverflow.has(keyOf(text)))) ignored.push(field);
  }
  return withoutFields(compared, [...ignored, ...shiftedFields(own, incoming)]);
}

/**
 * The fields of `given` that `own` lacks, and those that conflict with a value in `own`. A stored contact keeps its UID,
 * even a default one. See missing-lines.ts for `VCardLines`.
 */
export function missingFields(
  own: ContactFields,
  given: ContactFields,
): { missing: ContactFields; conflicting: ContactFieldName[] } {
  const incoming = comparedFields(own, given);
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
