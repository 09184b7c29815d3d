import { VCARD_LIST_FIELDS } from '../../domain/book/contact-fields.js';
import { PHONE_SIP_ADDRESS_FIELD, TEL_URI_FIELD } from '../../domain/book/items.js';
import { attributeOf, childNamed, childrenNamed, textIn, type XmlElement } from '../../xml/element.js';
import { NS } from '../../xml/namespaces.js';
import { valuesWithProperties } from './extended-properties.js';
import { contactItemValues } from './item-values.js';
import { idPaths, type PathRules, type SourceValue, type StoreField, withoutChildren } from './source-values.js';

// What only another ucs can show of its contacts, and what to do about one that is too old to show it.

const DETAILS_PATHS: PathRules = {
  fields: new Map([
    ['XmppSubscription/@Outgoing', 'xmppOutgoing'],
    ['XmppSubscription/@Incoming', 'xmppIncoming'],
    ['Uid', 'Uid'],
  ]),
  ignored: new Set(idPaths('ContactId')),
  unset: new Map(),
};

/** What the item of a quick contact shows before it is edited. */
const UNEDITED_FIELDS = new Set<StoreField | undefined>([
  'DisplayName',
  'Subject',
  'ImAddress1',
  'OtherTelephone',
  TEL_URI_FIELD,
  PHONE_SIP_ADDRESS_FIELD,
]);

function detailValues(contact: XmlElement): SourceValue[] {
  const lists = VCARD_LIST_FIELDS.flatMap((field) =>
    childrenNamed(contact, NS.u, field).map((element) => ({ field, element })),
  );
  const rest = withoutChildren(
    contact,
    lists.map(({ element }) => element),
  );
  return [
    ...valuesWithProperties(rest, DETAILS_PATHS, NS.u),
    ...lists.map(({ field, element }) => ({
      path: field,
      field,
      text: '',
      array: element.children.map(({ text }) => text),
    })),
  ];
}

/** Reads a reply to GetImContactDetails into the values of each contact, by id. */
export function detailsIn(reply: XmlElement): [string, SourceValue[]][] {
  return childrenNamed(reply, NS.u, 'Contact').map((contact) => [
    attributeOf(childNamed(contact, NS.u, 'ContactId'), 'Id') ?? '',
    detailValues(contact),
  ]);
}

/** A persona's values without OtherPhones2, where that only shows the further numbers that the details have. */
export function withoutFurtherNumbers(shown: SourceValue[], details: readonly SourceValue[] = []): SourceValue[] {
  const hasNumbers = details.some(({ field }) => field === 'MorePhoneNumbers');
  return hasNumbers ? shown.filter(({ path }) => !path.startsWith('OtherPhones2/')) : shown;
}

/**
 * Whether a quick contact may have been edited as an item, and so have extended properties. The times are all that
 * tells of an edit that set nothing else. They are in whole seconds, and a new name, tag or group changes them too.
 */
export function mayHaveBeenEdited(item: XmlElement): boolean {
  return (
    textIn(item, 'LastModifiedTime') !== textIn(item, 'DateTimeCreated') ||
    contactItemValues(item).some(({ field }) => !UNEDITED_FIELDS.has(field))
  );
}
