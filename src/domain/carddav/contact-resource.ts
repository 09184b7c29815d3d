import type { ContactFields } from '../book/contact-fields.js';
import { contactFieldsOf } from '../book/items.js';
import { type MemberSource, withOnlyMembers } from '../book/member-items.js';
import { uidOf } from '../book/uid.js';
import { type StoredContact, withoutListing } from '../list/model.js';
import { opaqueTag, type VCardResource } from './collection.js';
import { membersDigest, membersShownToGrantee } from './granted-members.js';
import { resourceNameOf } from './resource-names.js';

export const ownEtag = ({ id, stamp }: Pick<StoredContact, 'id' | 'stamp'>): string => opaqueTag(id, stamp);

/** A grantee's vCard lacks what the IM list adds. A group's members can be hidden without a change to the group. */
export function grantedEtag(contact: Pick<StoredContact, 'id' | 'stamp'>, shown: ContactFields = {}): string {
  return opaqueTag(contact.id, contact.stamp, shown.Members ? membersDigest(shown) : 'shared');
}

/** An item as its owner sees it. */
export function ownResource(contact: StoredContact, readPhoto?: VCardResource['readPhoto']): VCardResource {
  return {
    id: contact.id,
    name: resourceNameOf(contact),
    etag: ownEtag(contact),
    uid: uidOf(contact),
    contactFields: contactFieldsOf(contact),
    modifiedAt: contact.modifiedAt ?? contact.createdAt,
    readPhoto,
  };
}

/** An item as a grantee sees it. */
export async function grantedResource(
  source: MemberSource,
  contact: StoredContact,
  readPhoto?: VCardResource['readPhoto'],
): Promise<VCardResource> {
  const resource = ownResource(withoutListing(contact), readPhoto);
  const contactFields = resource.contactFields.Members
    ? withOnlyMembers(resource.contactFields, await membersShownToGrantee(source, contact))
    : resource.contactFields;
  return { ...resource, contactFields, etag: grantedEtag(contact, contactFields) };
}
