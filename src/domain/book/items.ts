import type { GroupView } from '../list/list-view.js';
import { GROUP_TYPES, type StoredContact } from '../list/model.js';
import { type ContactFields, listAddressOf } from './contact-fields.js';
import { isInBook } from './folders.js';
import { defaultUrlName } from './derived-fields.js';
import { fileAsName } from './names.js';
import { timeText } from './value-types.js';

export const ADDRESS_SET = '00062004-0000-0000-c000-000000000046';

/** Exchange has no field for these two parts of a phone contact. */
export const TEL_URI_FIELD = `x:String:${ADDRESS_SET}:TelUri` as const;
export const PHONE_SIP_ADDRESS_FIELD = `x:String:${ADDRESS_SET}:ImContactSipUriAddress` as const;

export interface ContactItem {
  readonly kind: 'contact';
  readonly id: string;
  readonly contactFields: ContactFields;
  readonly contact: StoredContact;
}

export interface GroupItem {
  readonly kind: 'group';
  readonly id: string;
  readonly contactFields: ContactFields;
  readonly group: GroupView;
}

/** A contact or a group, with its fields as a reader of its folder sees them. */
export type Item = ContactItem | GroupItem;

/** The fields of a contact, together with those that the IM list keeps for it. */
export function contactFieldsOf({ contactFields, name, address, phone, folderId }: StoredContact): ContactFields {
  const own = contactFields ?? (phone ? {} : { ImAddress1: address ?? undefined });
  if (!phone) return { ...own, DisplayName: name ?? address ?? listAddressOf(own) };
  return {
    ...own,
    ...(!isInBook({ folderId }) && { OtherTelephone: phone.number }),
    DisplayName: name ?? undefined,
    [TEL_URI_FIELD]: address ?? undefined,
    [PHONE_SIP_ADDRESS_FIELD]: phone.sipAddress,
  };
}

/** A contact's stored fields, including the address or phone number that a quick contact keeps in separate columns. */
export function storedFieldsOf({ contactFields, phone, address, folderId }: StoredContact): ContactFields {
  if (phone) return isInBook({ folderId }) ? (contactFields ?? {}) : { ...contactFields, OtherTelephone: phone.number };
  return contactFields ?? (address === null ? {} : { ImAddress1: address });
}

export function contactItem(contact: StoredContact): ContactItem {
  const own = contactFieldsOf(contact);
  const contactFields = {
    ItemClass: 'IPM.Contact',
    Subject: own.DisplayName,
    Sensitivity: 'Normal',
    Importance: 'Normal',
    ...own,
    FileAs: fileAsName(own),
    DateTimeCreated: timeText(contact.createdAt),
    LastModifiedTime: timeText(contact.modifiedAt ?? contact.createdAt),
    ItemNumber: contact.itemNumber?.toString(),
    DefaultUrlName: defaultUrlName(contact.id),
  };
  return { kind: 'contact', id: contact.id, contactFields, contact };
}

export function groupItem(group: GroupView): GroupItem {
  const { id, kind, name } = group;
  return {
    kind: 'group',
    id,
    group,
    contactFields: { ItemClass: GROUP_TYPES[kind], Subject: name, DisplayName: name, FileAs: name },
  };
}

export function stampOf(item: Item): string {
  return (item.kind === 'contact' ? item.contact : item.group).stamp;
}
