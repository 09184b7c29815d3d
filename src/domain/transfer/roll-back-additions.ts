import { isDeepStrictEqual } from 'node:util';
import { fieldNamesOf, withoutFields } from '../book/contact-fields.js';
import { isInBook, QUICK_CONTACTS } from '../book/folders.js';
import { storedFieldsOf } from '../book/items.js';
import type { ImList } from '../list/im-list.js';
import { type Contact, type ContactDetails, isListed, type StoredContact } from '../list/model.js';
import { canonicalJson, listKeyOf } from './contact-keys.js';
import type { Receipt } from './receipt.js';

type ContactAdditions = Receipt['gains'][number];

/** Removes what an import added to an existing contact, except where the user has since changed it. */
export async function rollBackAdditions(list: ImList, additions: ContactAdditions): Promise<void> {
  const contact = await list.rows.storedContact(additions.id);
  // A former quick contact that the user has since taken off the IM list is left in the address book, unchanged.
  if (!contact || (additions.asQuick && !isListed(contact))) return;
  if (isListed(contact)) await rollBackListing(list, contact, additions);
  else if (contact.name === additions.details.name) await list.revision.changeContact(contact, { name: null });
  const current = additions.fields && (await list.rows.storedContact(additions.id));
  if (current) await rollBackFields(list, current, additions);
}

async function rollBackListing(
  list: ImList,
  contact: Contact,
  { id, details, groups, joined }: ContactAdditions,
): Promise<void> {
  const current = await list.rows.groupsOf(contact);
  const addedGroups = current.filter(({ number }) => groups.includes(number));
  const leaves = joined && addedGroups.length === current.length && contact.tagged === (details.tagged ?? false);
  const unchanged = Object.entries(details)
    .filter(([field, value]) => isDeepStrictEqual(contact[field as keyof ContactDetails], value))
    // A contact that the import listed under its tel URI keeps `phone`, in case it stays on the list.
    .filter(([field]) => !joined || field !== 'phone');
  await list.updateContact(
    id,
    Object.fromEntries(unchanged.map(([field]) => [field, field === 'tagged' ? false : null])),
  );
  if (leaves) await list.removeContact(id);
  // The added groups are kept if they are now the contact's only ones, since the user has chosen them.
  else if (addedGroups.length < current.length)
    for (const group of addedGroups) await list.removeFromGroup(id, group.id);
}

async function rollBackFields(
  { revision }: ImList,
  contact: StoredContact,
  { fields = {}, lines, asQuick }: ContactAdditions,
): Promise<void> {
  const stored = storedFieldsOf(contact);
  const added = new Set(lines);
  const own = lines ? { ...stored, VCardLines: stored.VCardLines?.filter((line) => !added.has(line)) } : stored;
  // The fields that describe a photo go or stay with it.
  const unchanged = fieldNamesOf(fields).filter((field) =>
    field.startsWith('Photo') ? own.PhotoId === fields.PhotoId : isDeepStrictEqual(own[field], fields[field]),
  );
  let contactFields = withoutFields(own, unchanged);
  if (isListed(contact) && !contact.phone && listKeyOf(contactFields) !== contact.key)
    contactFields = withoutFields(
      own,
      unchanged.filter((field) => !/^(Im|Email)Address/.test(field)),
    );
  if (
    asQuick &&
    isListed(contact) &&
    canonicalJson(contactFields) ===
      canonicalJson(storedFieldsOf({ ...contact, contactFields: asQuick.card, folderId: QUICK_CONTACTS }))
  ) {
    const quick = isInBook(contact) ? await revision.setInBook(contact, false) : contact;
    await revision.changeContact(quick, { contactFields: asQuick.card });
  } else if (canonicalJson(contactFields) !== canonicalJson(stored))
    await revision.changeContact(contact, { contactFields });
}
