import { isPersonalGroup } from '../book/group-members.js';
import { contactFieldsOf } from '../book/items.js';
import type { MemberSource } from '../book/member-items.js';
import { uidOf } from '../book/uid.js';
import { type StoredContact, withoutListing } from '../list/model.js';
import { opaqueTag, type VCardResource } from './collection.js';
import { membersDigest, membersShownToGrantee, withOnlyMembers } from './granted-members.js';
import { resourceNameOf } from './resource-names.js';

/** An item as its owner sees it. */
export function ownResource(contact: StoredContact, readPhoto?: VCardResource['readPhoto']): VCardResource {
  return {
    id: contact.id,
    name: resourceNameOf(contact),
    etag: opaqueTag(contact.id, contact.stamp),
    uid: uidOf(contact),
    contactFields: contactFieldsOf(contact),
    modifiedAt: contact.modifiedAt ?? contact.createdAt,
    readPhoto,
  };
}

/** An item as a grantee sees it. A group's members can be hidden without a change to it, so its ETag covers them. */
export async function grantedResource(
  source: MemberSource,
  contact: StoredContact,
  readPhoto?: VCardResource['readPhoto'],
): Promise<VCardResource> {
  const resource = ownResource(withoutListing(contact), readPhoto);
  if (!isPersonalGroup(contact.contactFields)) return resource;
  const contactFields = withOnlyMembers(resource.contactFields, await membersShownToGrantee(source, contact));
  return { ...resource, contactFields, etag: opaqueTag(resource.etag, membersDigest(contactFields)) };
}
