import { type ContactFields, valuesOf } from '../book/contact-fields.js';
import { holdsContacts } from '../book/folders.js';
import { withoutMembers } from '../book/group-members.js';
import { contactFieldsOf } from '../book/items.js';
import { removeEverywhere } from '../book/moves.js';
import { uidOf } from '../book/uid.js';
import type { ImList } from '../list/im-list.js';
import { contactLabel } from '../list/list-effects.js';
import type { StoredContact } from '../list/model.js';
import { Refusal } from '../refusal.js';
import { batchesAfter } from '../search/batches.js';
import { ADDRESS_FIELDS, addressWord } from '../search/keys.js';
import { nameKey } from '../text.js';

export interface ErasedContact {
  readonly uid: string;
  readonly name: string;
  /** How many versions of it there were, with the current one. */
  readonly versions: number;
}

const MAX_NAMED = 5;

/** Every contact of a mailbox, and then every earlier version. */
async function* allVersions({ rows, revision }: ImList): AsyncGenerator<StoredContact> {
  const { tree } = await revision.folders();
  yield* (await rows.items()).contacts.filter(({ folderId }) => !holdsContacts(tree.get(folderId)));
  for (const { id: folderId } of tree.all.filter(({ itemCount }) => itemCount > 0)) {
    const pageAfter = (id: string, limit: number): Promise<StoredContact[]> => rows.contactsAfter(folderId, id, limit);
    for await (const batch of batchesAfter({ pageAfter }, '')) yield* batch;
  }
  for await (const { entry } of rows.history.newestFirst()) if (entry.kind === 'contact') yield entry.before;
}

function isNamedBy(contact: StoredContact, text: string): boolean {
  const contactFields = contactFieldsOf(contact);
  const addresses = [contact.address ?? '', ...ADDRESS_FIELDS.flatMap((field) => valuesOf(contactFields, field))];
  return (
    uidOf(contact) === text ||
    nameKey(contactFields.DisplayName ?? '') === nameKey(text) ||
    addresses.some((address) => addressWord(address) === addressWord(text))
  );
}

/** A member can hold a name and an address of its contact. */
async function eraseFromGroups(
  { rows, revision }: ImList,
  ids: Iterable<string>,
  uids: ReadonlySet<string>,
): Promise<void> {
  const erased = ({ contactFields }: StoredContact): ContactFields | undefined => {
    const left = contactFields && withoutMembers(contactFields, uids);
    return left && left !== contactFields ? left : undefined;
  };
  for (const id of ids) {
    const group = await rows.storedContact(id);
    const contactFields = group && erased(group);
    if (!group || !contactFields) continue;
    revision.history.exclude(id);
    await revision.changeContact(group, { contactFields });
  }
  for await (const { version, entry } of rows.history.newestFirst()) {
    if (entry.kind !== 'contact') continue;
    const contactFields = erased(entry.before);
    if (contactFields) await rows.history.replace(version, { ...entry, before: { ...entry.before, contactFields } });
  }
}

/**
 * Deletes a contact wherever it is, with its earlier versions and its photos, so that no restore brings it back. `text`
 * is a UID, a name or an address that it has or had. Several contacts are erased only with `all`.
 */
export async function eraseContacts(list: ImList, text: string, all: boolean): Promise<ErasedContact[]> {
  const { rows, revision } = list;
  const names = new Map<string, string>();
  const idsByUid = new Map<string, string[]>();
  const groupIds = new Set<string>();
  for await (const contact of allVersions(list)) {
    const uid = uidOf(contact);
    if (!idsByUid.get(uid)?.push(contact.id)) idsByUid.set(uid, [contact.id]);
    if (contact.contactFields?.Members) groupIds.add(contact.id);
    if (text.trim() !== '' && !names.has(uid) && isNamedBy(contact, text)) names.set(uid, contactLabel(contact));
  }
  if (names.size === 0)
    throw new Refusal('not-found', `No contact has or had the UID, name or address "${text}".`, { field: 'contact' });
  if (names.size > 1 && !all) {
    const some = [...names].slice(0, MAX_NAMED).map(([uid, name]) => `${name} with the UID ${uid}`);
    throw new Refusal('invalid', `${names.size} contacts match: ${some.join('; ')}.`, { field: 'allMatches' });
  }
  const uids = [...names.keys()];
  for (const contact of await rows.contactsWithUids(uids)) {
    revision.history.exclude(contact.id);
    await removeEverywhere(list, contact);
  }
  await rows.history.erase(uids);
  if (groupIds.size > 0) await eraseFromGroups(list, groupIds, new Set(uids));
  await rows.receipts.erase(new Set(uids.flatMap((uid) => idsByUid.get(uid) ?? [])));
  return [...names].map(([uid, name]) => ({ uid, name, versions: idsByUid.get(uid)?.length ?? 0 }));
}
