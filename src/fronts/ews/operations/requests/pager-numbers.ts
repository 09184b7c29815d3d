import type { ContactFields } from '../../../../domain/book/contact-fields.js';
import { numberKey } from '../../../../domain/transfer/contact-keys.js';
import { extendedField } from '../../../../formats/contract/extended-field-uri.js';
import type {
  ContactItemType,
  ExtendedPropertyType,
  NonEmptyArrayOfItemChangeDescriptionsType,
} from '../../../../formats/contract/types.generated.js';

// DavMail writes a card's number of no type, and then its pager, to the one MAPI property of the pager. In an update it
// deletes that property for either number that the card lacks.

const isPager = ({ ExtendedFieldURI, Value }: ExtendedPropertyType): boolean =>
  extendedField(ExtendedFieldURI) === 'Pager' && Boolean(Value?.trim());

const numbersIn = (properties: readonly ExtendedPropertyType[] = []): string[] =>
  properties.filter(isPager).flatMap(({ Value }) => Value ?? []);

/** The numbers that a contact gives for the pager's property, and the contact with the last in place of each. */
export function withOnePager(contact: ContactItemType): { contact: ContactItemType; numbers: string[] } {
  const numbers = numbersIn(contact.ExtendedProperty);
  if (numbers.length < 2) return { contact, numbers: [] };
  const ExtendedProperty = contact.ExtendedProperty?.map((property) =>
    isPager(property) ? { ...property, Value: numbers.at(-1) } : property,
  );
  return { contact: { ...contact, ExtendedProperty }, numbers };
}

/** The numbers that updates set the pager's property to, if they change it more than once. */
export function pagerNumbersIn(updates: NonEmptyArrayOfItemChangeDescriptionsType): string[] {
  const { SetItemField = [], DeleteItemField = [] } = updates;
  const changes = [...SetItemField, ...DeleteItemField].filter(
    ({ ExtendedFieldURI }) => ExtendedFieldURI && extendedField(ExtendedFieldURI) === 'Pager',
  );
  if (changes.length < 2) return [];
  return SetItemField.flatMap(({ Contact, Item }) => numbersIn((Contact ?? Item)?.ExtendedProperty));
}

/** Makes the last number the pager, and adds the others to the contact's further numbers. */
export function withPagerNumbers(contactFields: ContactFields, numbers: readonly string[]): ContactFields {
  const Pager = numbers.at(-1);
  if (Pager === undefined) return contactFields;
  const further = [...(contactFields.MorePhoneNumbers ?? [])];
  const known = new Set([Pager, ...further].map(numberKey));
  for (const number of numbers) {
    if (!known.has(numberKey(number))) further.push(number);
    known.add(numberKey(number));
  }
  return { ...contactFields, Pager, ...(further.length > 0 && { MorePhoneNumbers: further }) };
}
