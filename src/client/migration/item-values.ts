import {
  CERTIFICATE_FIELDS,
  EMAIL_FIELDS,
  EMAIL_PARTS,
  IM_FIELDS,
  LIST_FIELDS,
  PHONE_FIELDS,
  PLACES,
  PLAIN_FIELDS,
  POSTAL_PARTS,
} from '../../domain/book/contact-fields.js';
import { attributeOf, childNamed, childrenNamed, type XmlElement } from '../../xml/element.js';
import { NS } from '../../xml/namespaces.js';
import { valuesWithProperties } from './extended-properties.js';
import { recordElementsIn, recordValuesIn } from './record-values.js';
import { idPaths, type PathRules, type SourceValue, type StoreField, withoutChildren } from './source-values.js';

// GetItem shows what a persona or an ImGroup does not, such as categories, a picture or attachments.

type FieldPath = readonly [string, StoreField];

const RIGHTS = [
  'CreateAssociated',
  'CreateContents',
  'CreateHierarchy',
  'Delete',
  'Modify',
  'Read',
  'ViewPrivateItems',
];

const ITEM_PATHS: PathRules = {
  fields: new Map([
    ...PLAIN_FIELDS.map((field): FieldPath => [field, field]),
    ...LIST_FIELDS.map((field): FieldPath => [`${field}/String`, field]),
    ...CERTIFICATE_FIELDS.map((field): FieldPath => [`${field}/Base64Binary`, field]),
    ...IM_FIELDS.map((field): FieldPath => [`ImAddresses/Entry[${field}]`, field]),
    ...PHONE_FIELDS.map((field): FieldPath => [`PhoneNumbers/Entry[${field}]`, field]),
    ...EMAIL_FIELDS.flatMap((field): FieldPath[] => [
      [`EmailAddresses/Entry[${field}]`, field],
      ...EMAIL_PARTS.map((part): FieldPath => [`EmailAddresses/Entry[${field}]/@${part}`, `${field}${part}`]),
    ]),
    ...PLACES.flatMap((place) =>
      POSTAL_PARTS.map((part): FieldPath => [`PhysicalAddresses/Entry[${place}]/${part}`, `${place}${part}`]),
    ),
    ['Body', 'Body'],
    ['Body/@BodyType', 'BodyType'],
    ['CompleteName/Title', 'NamePrefix'],
    ['CompleteName/FirstName', 'GivenName'],
    ['CompleteName/MiddleName', 'MiddleName'],
    ['CompleteName/LastName', 'Surname'],
    ['CompleteName/Suffix', 'Generation'],
    ['CompleteName/Initials', 'Initials'],
    ['CompleteName/Nickname', 'Nickname'],
    ['CompleteName/YomiFirstName', 'PhoneticFirstName'],
    ['CompleteName/YomiLastName', 'PhoneticLastName'],
  ]),
  ignored: new Set([
    ...idPaths('ItemId', 'ParentFolderId', 'ConversationId'),
    'InstanceKey',
    ...['DateTimeCreated', 'DateTimeReceived', 'DateTimeSent', 'LastModifiedTime', 'LastModifiedName'],
    ...['Size', 'IsAssociated', 'IsDraft', 'IsFromMe', 'IsResend', 'IsSubmitted', 'IsUnmodified', 'ContactSource'],
    ...['WebClientReadFormQueryString', 'WebClientEditFormQueryString', 'CompleteName/FullName'],
    ...RIGHTS.map((right) => `EffectiveRights/${right}`),
  ]),
  unset: new Map([
    ['ItemClass', 'IPM.Contact'],
    ['Importance', 'Normal'],
    ['Sensitivity', 'Normal'],
    ['FileAsMapping', 'None'],
    ['PostalAddressIndex', 'None'],
    ['Flag/FlagStatus', 'NotFlagged'],
    ['HasAttachments', 'false'],
    ['HasPicture', 'false'],
    ['ReminderIsSet', 'false'],
    ['ReminderMinutesBeforeStart', '0'],
    ['Body/@BodyType', 'Text'],
    ['Body/@IsTruncated', 'false'],
    ...['DisplayTo', 'DisplayCc', 'DisplayBcc', 'Members'].map((name) => [name, ''] as const),
    ...EMAIL_FIELDS.map((field) => [`EmailAddresses/Entry[${field}]/@RoutingType`, 'SMTP'] as const),
  ]),
};

export function contactItemValues(item: XmlElement): SourceValue[] {
  return [
    ...valuesWithProperties(withoutChildren(item, recordElementsIn(item)), ITEM_PATHS, NS.t),
    ...recordValuesIn(item),
  ];
}

/** Without the members that the IM list shows too. */
export function groupItemValues(item: XmlElement, memberIds: readonly string[]): SourceValue[] {
  const members = childNamed(item, NS.t, 'Members');
  const listed = childrenNamed(members, NS.t, 'Member').filter((member) =>
    memberIds.includes(attributeOf(childNamed(childNamed(member, NS.t, 'Mailbox'), NS.t, 'ItemId'), 'Id') ?? ''),
  );
  const children = item.children.map((child) => (child === members ? withoutChildren(child, listed) : child));
  return valuesWithProperties({ ...item, children }, ITEM_PATHS, NS.t).flatMap((value) => {
    // The mailbox gives every item its language.
    if (value.field === 'Culture') return [];
    if (!value.field?.startsWith('x:')) return value;
    // A group of this store has no extended properties.
    return value.text === '' && !value.array ? [] : { ...value, field: undefined };
  });
}
