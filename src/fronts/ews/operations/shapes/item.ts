import {
  type ContactFields,
  EMAIL_FIELDS,
  fieldNamesOf,
  IM_FIELDS,
  LIST_FIELDS,
  PHONE_FIELDS,
  PLACES,
  PLAIN_FIELDS,
  POSTAL_PARTS,
} from '../../../../domain/book/contact-fields.js';
import { folderOf } from '../../../../domain/book/folders.js';
import { isPersonalGroup } from '../../../../domain/book/group-members.js';
import { type ContactItem, type GroupItem, type Item, stampOf } from '../../../../domain/book/items.js';
import { notesAsHtml, notesAsText } from '../../../../domain/book/notes.js';
import { recordsOf } from '../../../../domain/book/record-fields.js';
import { typeOf } from '../../../../domain/book/value-types.js';
import type { MailboxIds } from '../../../../domain/ids.js';
import type { MailboxView } from '../../../../domain/mailbox.js';
import type {
  BodyType,
  ContactItemType,
  ContactSourceType,
  DistributionListType,
  ItemType,
  MailboxTypeType,
  SyncFolderItemsCreateOrUpdateType,
} from '../../../../formats/contract/types.generated.js';
import { folderId } from '../requests/folders.js';
import { photoAttachment } from './attachment.js';
import { propertyValues } from './extended-properties.js';
import { contactMailbox } from './mailbox.js';
import { membersElement } from './personal-group.js';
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

const SIMPLE_FIELDS = new Set<string>([...PLAIN_FIELDS, ...LIST_FIELDS]);

/** The fields that are one value or a list of strings, under their own names. */
function simpleFields(contactFields: ContactFields): ContactItemType {
  const elements: Record<string, unknown> = {};
  for (const field of fieldNamesOf(contactFields)) {
    if (!SIMPLE_FIELDS.has(field)) continue;
    const value = contactFields[field];
    elements[field] = typeof value === 'string' ? (typeOf(field).toJson?.(value) ?? value) : { String: value };
  }
  return elements;
}

function bodyElement(contactFields: ContactFields, shape: Shape): BodyType | undefined {
  if (contactFields.Body === undefined || !shape.has('Body')) return undefined;
  const isHtml = (shape.bodyType === 'Best' ? contactFields.BodyType : shape.bodyType) === 'HTML';
  return { $value: (isHtml ? notesAsHtml : notesAsText)(contactFields) ?? '', BodyType: isHtml ? 'HTML' : 'Text' };
}

export function contactElement(
  contactFields: ContactFields,
  shape: Shape,
  ContactSource: ContactSourceType,
): ContactItemType {
  const { AbchEmailAddresses, Urls, DateTimeCreated, LastModifiedTime } = contactFields;
  const { UserSMIMECertificate, MSExchangeCertificate } = contactFields;
  const fields: ContactItemType = {
    ...simpleFields(contactFields),
    Body: bodyElement(contactFields, shape),
    AbchEmailAddresses: AbchEmailAddresses && { Email: recordsOf(contactFields, 'AbchEmailAddresses') },
    Urls: Urls && { Url: recordsOf(contactFields, 'Urls') },
    UserSMIMECertificate: UserSMIMECertificate && { Base64Binary: [...UserSMIMECertificate] },
    MSExchangeCertificate: MSExchangeCertificate && { Base64Binary: [...MSExchangeCertificate] },
    DateTimeReceived: DateTimeCreated,
    DateTimeCreated,
    LastModifiedTime,
    HasAttachments: contactFields.PhotoId !== undefined,
    HasPicture: ContactSource === 'Store' ? contactFields.PhotoId !== undefined : undefined,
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

/** What contacts and groups have alike. */
function commonFields(ids: MailboxIds, item: Item, shape: Shape): ItemType {
  const ItemId = { Id: ids.encode(item.kind, item.id), ChangeKey: stampOf(item) };
  if (shape.isIdOnly) return { ItemId };
  const photo = item.kind === 'contact' ? photoAttachment(ids, item) : undefined;
  return {
    ItemId,
    ...shape.pick({ ParentFolderId: folderId(ids, folderOf(item)), Attachments: photo && { FileAttachment: [photo] } }),
    ExtendedProperty: propertyValues(shape.properties, () => item.contactFields),
  };
}

export function storedContactElement(ids: MailboxIds, item: ContactItem, shape: Shape): ContactItemType {
  const common = commonFields(ids, item, shape);
  return shape.isIdOnly ? common : { ...contactElement(item.contactFields, shape, 'Store'), ...common };
}

function imGroupElement(ids: MailboxIds, item: GroupItem, shape: Shape): DistributionListType {
  const { ItemClass, Subject, DisplayName, FileAs } = item.contactFields;
  const members = shape.has('Members') ? item.group.members : [];
  const Member = members.map((member) => ({
    Key: ids.encode('contact', member.id),
    Mailbox: contactMailbox(ids, member),
  }));
  return {
    ...shape.pick({ ItemClass, Subject, DisplayName, FileAs, Members: { Member } }),
    ...commonFields(ids, item, shape),
  };
}

export async function itemElement(
  ids: MailboxIds,
  view: MailboxView,
  item: Item,
  shape: Shape,
): Promise<SyncFolderItemsCreateOrUpdateType> {
  if (item.kind === 'group') return { DistributionList: imGroupElement(ids, item, shape) };
  const fields = storedContactElement(ids, item, shape);
  if (!isPersonalGroup(item.contactFields)) return { Contact: fields };
  // The writers leave out the fields that only a contact has.
  return {
    DistributionList: { ...fields, Members: shape.has('Members') ? await membersElement(ids, view, item) : undefined },
  };
}
