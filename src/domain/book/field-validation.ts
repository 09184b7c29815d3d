import { Refusal, withField } from '../refusal.js';
import { checkedArgument, checkedText } from '../text.js';
import {
  type ContactFieldName,
  type ContactFields,
  fieldNamesOf,
  LONG_FIELDS,
  OVERFLOW_FIELDS,
  refusalFieldFor,
  valuesOf,
  withoutFields,
  withoutOrphanedDetails,
} from './contact-fields.js';
import { isPersonalGroup } from './group-members.js';
import { MAX_NOTES_LENGTH, typeOf } from './value-types.js';

const MAX_VALUES = 100;
const MAX_OVERFLOW_VALUES = 1000;
const MAX_TOTAL_LENGTH = 2 ** 16;
/**
 * For each of the `LONG_FIELDS`, which do not count towards the total. It allows some 14,000 members, or a few small
 * images. They are read with the rest of their item, so this bounds what one item adds to a listing.
 */
export const MAX_LONG_FIELD_LENGTH = 2 ** 19;
/** Exchange's schema allows five years of minutes, and one number that stands for the default. */
const REMINDER = { earliest: 2_629_800, byDefault: 1_525_252_321 };

export const isContactClass = (itemClass = 'IPM.Contact'): boolean => /^IPM\.Contact(\.|$)/i.test(itemClass);

const isAmong = (fields: readonly ContactFieldName[], field: ContactFieldName): boolean => fields.includes(field);

function checkedLongField(field: ContactFieldName, values: readonly string[]): readonly string[] {
  const what = field === 'Members' ? 'The list of members' : 'The text of the vCard';
  checkedArgument('contactFields', values.join('\n'), what, MAX_LONG_FIELD_LENGTH);
  return values;
}

/** The length of the fields that count towards a contact's total. */
export function countedLength(contactFields: ContactFields): number {
  const hasLongField = LONG_FIELDS.some((field) => field in contactFields);
  return JSON.stringify(hasLongField ? withoutFields(contactFields, LONG_FIELDS) : contactFields).length;
}

function checkedValue(field: ContactFieldName, text: string, index: number): string {
  const isExtended = field.startsWith('x:');
  const name = isExtended ? `The extended property ${field.slice(2, 200)}` : field;
  const longest = isExtended ? MAX_NOTES_LENGTH : typeOf(field).maxLength;
  const checked = (spelling: string): string =>
    withField(refusalFieldFor(field), () => checkedText(spelling, name, longest), index);
  const value = typeOf(field).normalize(checked(text));
  // The normalised value may be longer than the input, so its length is checked again.
  if (value !== undefined) return value === text ? value : checked(value);
  const code = isExtended ? 'ErrorInvalidExtendedPropertyValue' : 'ErrorInvalidValueForProperty';
  throw new Refusal('invalid', `${name} must be ${typeOf(field).noun}.`, { code, field: 'contactFields' });
}

/**
 * Validates some of a contact's fields, given the length of the others. Blank values are dropped, except in extended
 * properties.
 */
export function checkedPartialFields(given: ContactFields, otherFieldsLength = 0): ContactFields {
  const entries = fieldNamesOf(given).flatMap((field) => {
    const values = [...valuesOf(given, field).entries()].filter(
      ([, text]) => field.startsWith('x:') || text.trim() !== '',
    );
    const isLong = isAmong(LONG_FIELDS, field);
    const most = isAmong(OVERFLOW_FIELDS, field) ? MAX_OVERFLOW_VALUES : MAX_VALUES;
    if (!isLong && values.length > most)
      throw new Refusal('invalid', `${field} has more than ${most} values.`, { field: 'contactFields' });
    const checked = isLong
      ? checkedLongField(field, valuesOf(given, field))
      : values.map(([index, text]) => checkedValue(field, text, index));
    return checked.length === 0
      ? []
      : [
          [
            checkedArgument('contactFields', field, 'The name of a property', 400),
            Array.isArray(given[field]) ? checked : checked[0],
          ],
        ];
  });
  const contactFields = Object.fromEntries(entries) as ContactFields;
  if (!isContactClass(contactFields.ItemClass) && !isPersonalGroup(contactFields)) {
    throw new Refusal('invalid', 'ItemClass must be IPM.Contact, IPM.DistList or a class below one of them.', {
      code: 'ErrorObjectTypeChanged',
      field: 'contactFields',
    });
  }
  const minutes = Number(contactFields.ReminderMinutesBeforeStart ?? 0);
  if ((minutes < 0 || minutes > REMINDER.earliest) && minutes !== REMINDER.byDefault) {
    throw new Refusal('invalid', `ReminderMinutesBeforeStart must be from 0 to ${REMINDER.earliest}.`, {
      code: 'ErrorInvalidValueForProperty',
      field: 'contactFields',
    });
  }
  if (otherFieldsLength + countedLength(contactFields) > MAX_TOTAL_LENGTH) {
    throw new Refusal('invalid', `The fields of the contact are longer than ${MAX_TOTAL_LENGTH} characters in all.`, {
      field: 'contactFields',
    });
  }
  return contactFields;
}

/** Validates and normalises all of a contact's fields for storing. */
export function checkedContactFields(given: ContactFields): ContactFields {
  return withoutOrphanedDetails(checkedPartialFields(given));
}
