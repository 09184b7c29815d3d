import { type ContactFields, isPrivate } from '../../domain/book/contact-fields.js';
import type { StoredContact } from '../../domain/list/model.js';
import type { XmppSubscription } from '../../domain/list/xmpp-subscription.js';
import type { SqlValue } from '../engines/engine.js';

export interface ContactRow extends Omit<
  StoredContact,
  'phone' | 'tagged' | 'subscribed' | 'xmppSubscription' | 'contactFields'
> {
  readonly phoneNumber: string | null;
  readonly phoneSipAddress: string | null;
  readonly tagged: number;
  readonly subscribed: number;
  readonly xmppSubscription: string | null;
  readonly contactFields: string | null;
}

export const CONTACT_COLUMNS = `
  id, im_key AS key, im_address AS address, name, phone_number AS "phoneNumber",
  phone_sip_address AS "phoneSipAddress", is_tagged AS tagged, is_subscribed AS subscribed,
  external_uri AS "externalUri", extension, created_at AS "createdAt", stamp, folder_id AS "folderId",
  card AS "contactFields", xmpp_subscription AS "xmppSubscription", item_number AS "itemNumber"`;

export const CONTACTS = `SELECT ${CONTACT_COLUMNS}, modified_at AS "modifiedAt" FROM contacts WHERE mailbox_id = ?`;

/** The last condition is that of a partial index, which a statement must repeat in order to use it. */
export const BOOK_CONTACTS_AFTER = `${CONTACTS} AND folder_id = ? AND id > ? AND folder_id <> 'quickcontacts' ORDER BY id LIMIT ?`;

export const CHANGEABLE_COLUMNS = [
  'name',
  'phone_number',
  'phone_sip_address',
  'is_tagged',
  'is_subscribed',
  'xmpp_subscription',
  'external_uri',
  'extension',
  'stamp',
  'card',
  'modified_at',
  'uid',
  'resource_name',
  'photo_id',
  'is_private',
  'has_members',
  'item_number',
];

export function changeableValues({
  name,
  phone,
  tagged,
  subscribed,
  xmppSubscription,
  externalUri,
  extension,
  stamp,
  contactFields,
  modifiedAt,
  itemNumber,
}: StoredContact): SqlValue[] {
  return [
    name,
    phone?.number ?? null,
    phone?.sipAddress ?? null,
    Number(tagged),
    Number(subscribed),
    xmppSubscription && JSON.stringify(xmppSubscription),
    externalUri,
    extension,
    stamp,
    contactFields && JSON.stringify(contactFields),
    modifiedAt ?? null,
    contactFields?.Uid ?? null,
    contactFields?.ResourceName ?? null,
    contactFields?.PhotoId ?? null,
    Number(isPrivate(contactFields)),
    Number(contactFields?.Members !== undefined),
    itemNumber ?? null,
  ];
}

export function toContact(row: ContactRow): StoredContact {
  const { id, key, address, name, phoneNumber, phoneSipAddress, externalUri, extension, createdAt, modifiedAt, stamp } =
    row;
  const phone = phoneNumber === null ? null : { number: phoneNumber, sipAddress: phoneSipAddress ?? '' };
  const contactFields = row.contactFields === null ? null : (JSON.parse(row.contactFields) as ContactFields);
  return {
    id,
    key,
    address,
    name,
    phone,
    tagged: row.tagged === 1,
    subscribed: row.subscribed === 1,
    xmppSubscription: row.xmppSubscription === null ? null : (JSON.parse(row.xmppSubscription) as XmppSubscription),
    externalUri,
    extension,
    createdAt,
    modifiedAt,
    stamp,
    folderId: row.folderId,
    itemNumber: row.itemNumber,
    contactFields,
  };
}
