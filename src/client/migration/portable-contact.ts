import {
  CERTIFICATE_FIELDS,
  type ContactFieldName,
  type ContactFields,
  IM_FIELDS,
  LIST_FIELDS,
  listAddressOf,
  withoutFields,
} from '../../domain/book/contact-fields.js';
import { PHONE_SIP_ADDRESS_FIELD, TEL_URI_FIELD } from '../../domain/book/items.js';
import { parseXmppSubscription } from '../../domain/list/xmpp-subscription.js';
import { imKeyOf, numbersOf } from '../../domain/transfer/contact-keys.js';
import type { PortableContact } from '../../domain/transfer/portable-list.js';
import type { RemoteContact } from './remote-list.js';
import { isContactField, type SourceValue, textOf } from './source-values.js';

const LISTS = new Set<ContactFieldName>([...LIST_FIELDS, ...CERTIFICATE_FIELDS]);

/** Without what a server shows in place of a value that is not set: the address as a name, and the name as a subject. */
export function withoutFallbacks(values: readonly SourceValue[]): SourceValue[] {
  const addresses = values.flatMap(({ field, text }) => (field === 'address' || field === 'ImAddress1' ? text : []));
  const names = values.flatMap(({ field, text }) => (field === 'DisplayName' ? text : []));
  return values.filter(({ path, field, text }) => {
    // The change feed shows only a name that is set.
    if (field === 'DisplayName') return path === '@name' || !addresses.includes(text);
    if (field === 'Subject') return !addresses.includes(text) && !names.includes(text);
    return field !== 'BodyType' || textOf(values, 'Body') !== undefined;
  });
}

/** If two values map to one field, the first wins. */
function contactFieldsFrom(values: readonly SourceValue[]): ContactFields {
  const contactFields = new Map<ContactFieldName, string | readonly string[]>();
  for (const { field, text, array } of values) {
    if (!isContactField(field)) continue;
    if (LISTS.has(field)) contactFields.set(field, [...new Set([contactFields.get(field) ?? [], text].flat())]);
    else if (!contactFields.has(field)) contactFields.set(field, array ?? text);
  }
  return Object.fromEntries(contactFields);
}

/** The tel URI of a contact that the list knows by a number. */
function telUriOf(contactFields: ContactFields, isQuickContact: boolean): string | undefined {
  const given = contactFields[TEL_URI_FIELD];
  const hasImAddress = IM_FIELDS.some((field) => contactFields[field] !== undefined);
  if (typeof given === 'string' && imKeyOf(given)?.startsWith('tel:')) return given;
  if (hasImAddress) return undefined;
  if (isQuickContact && contactFields.OtherTelephone !== undefined) return `tel:${contactFields.OtherTelephone}`;
  const [number] = listAddressOf(contactFields) === undefined ? numbersOf(contactFields) : [];
  return number === undefined ? undefined : `tel:${number}`;
}

/** Converts a source's contact. Its fields are not yet validated, and its address is empty if it has none. */
export function portableContact(contact: RemoteContact): PortableContact & { readonly contactFields: ContactFields } {
  const values = withoutFallbacks(contact.values);
  const whole = contactFieldsFrom(values);
  const { groups, isQuickContact, isListed } = contact;
  const xmppSubscription = parseXmppSubscription(textOf(values, 'xmppOutgoing'), textOf(values, 'xmppIncoming'));
  const common = { name: whole.DisplayName, groups, inBook: !isQuickContact, xmppSubscription };
  // Where the change feed gives the address, it also says whether this is a phone contact.
  const given = textOf(values, 'address');
  const number = textOf(values, 'phoneNumber');
  const phoneAddress = number === undefined ? undefined : given;
  const telUri = given === undefined && isListed ? telUriOf(whole, isQuickContact) : phoneAddress;
  if (telUri === undefined)
    return {
      ...common,
      address: given ?? listAddressOf(whole) ?? '',
      contactFields: withoutFields(whole, ['DisplayName']),
    };
  return {
    ...common,
    address: telUri,
    phone: {
      number: number ?? whole.OtherTelephone ?? numbersOf(whole)[0] ?? telUri.slice('tel:'.length),
      sipAddress: textOf(values, PHONE_SIP_ADDRESS_FIELD) ?? telUri,
    },
    contactFields: withoutFields(whole, ['DisplayName', TEL_URI_FIELD, PHONE_SIP_ADDRESS_FIELD]),
  };
}
