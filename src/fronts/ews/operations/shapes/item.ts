import {
  type ContactFields,
  EMAIL_FIELDS,
  IM_FIELDS,
  LIST_FIELDS,
  PHONE_FIELDS,
  PLACES,
  PLAIN_FIELDS,
  POSTAL_PARTS,
} from '../../../../domain/book/contact-fields.js';
import { folderOf } from '../../../../domain/book/folders.js';
import { type Item, stampOf } from '../../../../domain/book/items.js';
import type { MailboxIds } from '../../../../domain/ids.js';
import type {
  ContactItemType,
  ContactSourceType,
  MailboxTypeType,
  SyncFolderItemsCreateOrUpdateType,
} from '../../../../formats/contract/types.generated.js';
import { folderId } from '../requests/folders.js';
import { propertyValues } from './extended-properties.js';
import { contactMailbox } from './mailbox.js';
import type { Shape } from './shape.js';

const dictionary = <Entry>(Entry: Entry[]): { Entry: Entry[] } | undefined =>
  Entry.length > 0 ? { Entry } : undefined;

/** The dictionary fields of a contact, such as PhoneNumbers, with the entries that the shape asks for. */
function dictionaries(contactFields: ContactFields, shape: Shape): ContactItemType {
  const entries = <Key extends keyof ContactFields>(
    name: string,
    keys: readonly Key[],
  ): { Key: Key; $value: string }[] =>
    keys.flatMap((Key) => {
      const $value = contactFields[Key];
      return typeof $value === 'string' && shape.hasEntry(name, Key) ? [{ Key, $value }] : [];
    });
  const postal = PLACES.flatMap((Key) => {
    const parts = entries(
      'PhysicalAddresses',
      POSTAL_PARTS.map((part) => `${Key}${part}` as const),
    );
    return parts.length === 0
      ? []
      : [{ Key, ...Object.fromEntries(parts.map((part) => [part.Key.slice(Key.length), part.$value])) }];
  });
  return {
    EmailAddresses: dictionary(
      entries('EmailAddresses', EMAIL_FIELDS).map((entry) => ({
        ...entry,
        Name: contactFields[`${entry.Key}Name`],
        RoutingType: contactFields[`${entry.Key}RoutingType`],
        MailboxType: contactFields[`${entry.Key}MailboxType`] as MailboxTypeType | undefined,
      })),
    ),
    ImAddresses: dictionary(entries('ImAddresses', IM_FIELDS)),
    PhoneNumbers: dictionary(entries('PhoneNumbers', PHONE_FIELDS)),
    PhysicalAddresses: dictionary(postal),
  };
}

/**
 * Booleans and numbers are passed on as the text that they are stored as, since the writer would produce the same text.
 */
export function contactElement(
  contactFields: ContactFields,
  shape: Shape,
  ContactSource: ContactSourceType,
): ContactItemType {
  const { Body, DateTimeCreated, LastModifiedTime } = contactFields;
  const fields: ContactItemType = {
    ...Object.fromEntries(PLAIN_FIELDS.map((field) => [field, contactFields[field]])),
    ...Object.fromEntries(
      LIST_FIELDS.map((field) => [field, contactFields[field] && { String: contactFields[field] }]),
    ),
    Body:
      Body === undefined ? undefined : { $value: Body, BodyType: contactFields.BodyType === 'HTML' ? 'HTML' : 'Text' },
    DateTimeReceived: DateTimeCreated,
    DateTimeCreated,
    LastModifiedTime,
    HasAttachments: false,
    HasPicture: ContactSource === 'Store' ? false : undefined,
    ContactSource,
    CompleteName: {
      Title: contactFields.NamePrefix,
      FirstName: contactFields.GivenName,
      MiddleName: contactFields.MiddleName,
      LastName: contactFields.Surname,
      Suffix: contactFields.Generation,
      Initials: contactFields.Initials,
      FullName: contactFields.DisplayName,
      Nickname: contactFields.Nickname,
      YomiFirstName: contactFields.PhoneticFirstName,
      YomiLastName: contactFields.PhoneticLastName,
    },
  };
  return { ...shape.pick(fields), ...dictionaries(contactFields, shape) };
}

export function itemElement(ids: MailboxIds, item: Item, shape: Shape): SyncFolderItemsCreateOrUpdateType {
  const { contactFields } = item;
  const ItemId = { Id: ids.encode(item.kind, item.id), ChangeKey: stampOf(item) };
  if (shape.isIdOnly) return item.kind === 'contact' ? { Contact: { ItemId } } : { DistributionList: { ItemId } };
  const common = {
    ItemId,
    ...shape.pick({ ParentFolderId: folderId(ids, folderOf(item)) }),
    ExtendedProperty: propertyValues(shape.properties, () => contactFields),
  };
  if (item.kind === 'contact') return { Contact: { ...contactElement(contactFields, shape, 'Store'), ...common } };
  const { ItemClass, Subject, DisplayName, FileAs } = contactFields;
  const members = shape.has('Members') ? item.group.members : [];
  const Member = members.map((member) => ({
    Key: ids.encode('contact', member.id),
    Mailbox: contactMailbox(ids, member),
  }));
  return {
    DistributionList: { ...shape.pick({ ItemClass, Subject, DisplayName, FileAs, Members: { Member } }), ...common },
  };
}
