import { randomUUID } from 'node:crypto';
import type { ContactFields } from '../book/contact-fields.js';
import { CONTACTS } from '../book/folders.js';
import { uidOf } from '../book/uid.js';
import type { ListRows } from '../list/list-rows.js';
import type { StoredContact } from '../list/model.js';
import { resourceNameOf } from './resource-names.js';

/**
 * For a quick contact that enters Contacts under its own id. A client may have copied its vCard there, with its UID or
 * its file name. It then gets new ones.
 */
export async function identityInContacts(rows: ListRows, contact: StoredContact): Promise<ContactFields | undefined> {
  const rivals = [
    ...(await rows.contactsWithUids([uidOf(contact)])),
    ...(await rows.contactsNamed(CONTACTS, [resourceNameOf(contact)])),
  ];
  if (!rivals.some(({ folderId }) => folderId === CONTACTS)) return undefined;
  const Uid = randomUUID();
  return { Uid, ResourceName: `${Uid}.vcf` };
}
