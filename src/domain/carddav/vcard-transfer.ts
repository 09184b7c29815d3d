import { noSuchContact } from '../book/address-book.js';
import { removeMovedOriginal } from '../book/between-mailboxes.js';
import type { ContactFields } from '../book/contact-fields.js';
import { newPhoto, type Photo, photoFieldsOf } from '../book/contact-photo.js';
import { isPersonalGroup } from '../book/group-members.js';
import { PHONE_SIP_ADDRESS_FIELD, TEL_URI_FIELD } from '../book/items.js';
import { Refusal } from '../refusal.js';
import { allResources, resourceNamed } from './batches.js';
import { BookVCards, type Precondition, writableFolderOf } from './book-vcards.js';
import type { Collection, VCardResource } from './collection.js';
import { ownEtag } from './contact-resource.js';

export interface Place {
  readonly collection: Collection;
  readonly name: string;
  readonly precondition: Precondition;
}

/** It keeps the photo's name and type, where the fields have them. */
function photoOf(bytes: Buffer, contactFields: ContactFields): Photo {
  return { bytes, fields: { ...newPhoto(bytes).fields, ...photoFieldsOf(contactFields) } };
}

async function copy(from: Place, to: Place): Promise<{ original: VCardResource; isNew: boolean }> {
  const { resource: original, photo: bytes } = await resourceNamed(from.collection, from.name);
  if (!original) throw noSuchContact();
  from.precondition(original);
  const photo = bytes && photoOf(bytes, original.contactFields);
  const { isNew } = await BookVCards.change(to.collection, (vcards) =>
    vcards.put(to.name, to.precondition, (before) => ({
      contactFields: {
        ...original.contactFields,
        ...photo?.fields,
        Uid: original.uid,
        // These two belong to an entry of the IM list, which is not copied.
        [TEL_URI_FIELD]: before?.[TEL_URI_FIELD],
        [PHONE_SIP_ADDRESS_FIELD]: before?.[PHONE_SIP_ADDRESS_FIELD],
      },
      photo,
    })),
  );
  return { original, isNew };
}

/** The copy has the same UID, and so must be in another book. Resolves to true unless it replaced a vCard. */
export async function copyVCard(from: Place, to: Place): Promise<boolean> {
  return (await copy(from, to)).isNew;
}

/** A move to another mailbox copies first, so one that is interrupted leaves the item in both. */
export async function moveVCard(from: Place, to: Place): Promise<boolean> {
  const { mailbox } = writableFolderOf(from.collection);
  if (mailbox.ids.mailboxId === writableFolderOf(to.collection).mailbox.ids.mailboxId)
    return BookVCards.change(from.collection, (vcards) => vcards.move(from, to));
  const { original, isNew } = await copy(from, to);
  // A grantee's copy of a group may lack members.
  const mayLackMembers = from.collection.kind === 'shared' && isPersonalGroup(original.contactFields);
  await removeMovedOriginal(
    mailbox,
    original.id,
    (current) => !mayLackMembers && original.etag.startsWith(ownEtag(current)),
  );
  return isNew;
}

/** Copies each vCard to the same name in another book, in a transaction of its own. One that is deleted meanwhile is left out. */
export async function copyAllVCards(from: Collection, to: Collection): Promise<void> {
  const precondition: Precondition = () => undefined;
  for await (const batch of allResources(from, 'summary'))
    for (const { name } of batch) {
      try {
        await copy({ collection: from, name, precondition }, { collection: to, name, precondition });
      } catch (error) {
        if (!(error instanceof Refusal && error.kind === 'not-found' && error.field === 'item')) throw error;
      }
    }
}
