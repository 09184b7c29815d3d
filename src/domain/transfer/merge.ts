import { Books } from '../book/books.js';
import { fieldNamesOf, withoutFields } from '../book/contact-fields.js';
import { CONTACTS, isInBook, QUICK_CONTACTS } from '../book/folders.js';
import { storedFieldsOf } from '../book/items.js';
import { identityInContacts } from '../carddav/identity.js';
import type { ImList } from '../list/im-list.js';
import { type Group, isListed, type StoredContact } from '../list/model.js';
import { userMember } from '../privacy/containers/member.js';
import { TimeSlicer } from '../time-slice.js';
import type { PlannedBookContact } from './book-plan.js';
import type { StoredContainers } from './container-plan.js';
import {
  addsAnything,
  type MergePlan,
  type MergeReport,
  type PlannedContact,
  type PlannedGroup,
} from './merge-plan.js';
import { importBookIn, type PreparedMerge } from './prepared-merge.js';
import { fingerprint, type Receipt } from './receipt.js';

type ContactAdditions = Receipt['gains'][number];

/** So many contacts are written, with their search keys, between two pauses. */
const CONTACTS_PER_BATCH = 100;

function* batchesOf<Item>(items: readonly Item[]): Generator<Item[]> {
  for (let start = 0; start < items.length; start += CONTACTS_PER_BATCH)
    yield items.slice(start, start + CONTACTS_PER_BATCH);
}

const numbersOf = (groups: readonly Group[]): number[] => groups.map(({ number }) => number);

/** Writes a plan that `isCurrent` has accepted, and leaves a receipt for it. */
export async function applyMerge(list: ImList, prepared: PreparedMerge): Promise<MergeReport> {
  const { rows, revision, containers } = list;
  const { plan, source } = prepared;
  const slicer = new TimeSlicer();
  plan.checkLimits(revision.limits, revision.head);
  // The source's migration state is taken only by a list that has never been changed.
  if (source.migrationState && revision.head.version === 1) revision.setMigrationState(source.migrationState);

  await storePhotos(list, prepared, slicer);

  // A plan for a new mailbox cannot know the ids of its built-in groups.
  const builtIn = prepared.head ? [] : (await rows.items()).groups;
  const storedOf = ({ stored }: PlannedGroup): Group | undefined =>
    builtIn.find(({ number }) => number === stored?.number) ?? stored;

  const created = new Map<PlannedGroup, Group>();
  const groupGains: Receipt['groupGains'][number][] = [];
  for (const planned of plan.groups) {
    const { kind, name, smtpAddress, externalUri } = planned;
    const stored = storedOf(planned);
    if (!stored)
      created.set(planned, await revision.addGroup({ kind, name, smtpAddress, externalUri }, planned.preferredNumber));
    else if (stored.externalUri !== externalUri) {
      await revision.changeGroup(stored, { externalUri });
      groupGains.push({ id: stored.id, externalUri });
    }
    if (slicer.isDue) await slicer.pause();
  }
  const groupsOf = (planned: Iterable<PlannedGroup>): Group[] =>
    [...planned].map((group) => created.get(group) ?? storedOf(group)).filter((group) => group !== undefined);

  const entries = [];
  const gains: ContactAdditions[] = [];
  for (const planned of plan.contacts.values()) {
    const { key, address, stored, details, entersBook } = planned;
    const groups = groupsOf(planned.groups);
    if (!stored)
      entries.push({ details: { key, address, folderId: entersBook ? CONTACTS : QUICK_CONTACTS, ...details }, groups });
    else if (addsAnything(planned)) gains.push(await extendContact(list, stored, planned, groups));
    if (slicer.isDue) await slicer.pause();
  }
  const added: Receipt['contacts'][number][] = [];
  for (const batch of batchesOf(entries)) {
    for (const [index, contact] of (await revision.addContacts(batch)).entries())
      added.push([contact.id, fingerprint(contact, numbersOf(batch[index]?.groups ?? []))]);
    await slicer.pause();
  }
  if (entries.some(({ details }) => details.tagged))
    for (const group of groupsOf([plan.builtIn('tagged')])) await revision.markMembersChanged(group);

  for (const planned of plan.cards) {
    if (planned.stored && addsAnything(planned)) gains.push(await extendContact(list, planned.stored, planned, []));
    if (slicer.isDue) await slicer.pause();
  }
  const bookId = await targetBookId(list, source.book);
  for (const batch of batchesOf(plan.cards.filter(({ stored }) => !stored))) {
    const cards = batch.map(({ details: { name = null, contactFields = {} } }) => ({ name, contactFields }));
    for (const contact of await revision.addAllToBook(cards, bookId))
      added.push([contact.id, fingerprint(contact, [])]);
    await slicer.pause();
  }

  for (const id of plan.privacy.containers) await containers.ensure(id);
  for (const { container, type, value } of plan.privacy.members) {
    await containers.add(container, { type, value });
    if (slicer.isDue) await slicer.pause();
  }

  const receipt: Receipt = {
    contacts: added,
    groups: [...created.values()].map(({ id, name, externalUri }) => ({ id, name, externalUri })),
    gains,
    groupGains,
    members: plan.privacy.members,
    containers: plan.privacy.containers,
    namedBefore: namedBefore(plan, prepared.containers),
  };
  if (Object.values(receipt).some((part: readonly unknown[]) => part.length > 0))
    await rows.receipts.insert(revision.head.version + 1, receipt);
  await slicer.pause();
  return plan.report;
}

/** Only those that a contact gains, since nothing would ever delete the others. */
async function storePhotos({ rows }: ImList, { plan, source }: PreparedMerge, slicer: TimeSlicer): Promise<void> {
  for (const { stored, details } of [...plan.contacts.values(), ...plan.cards]) {
    const id = details.contactFields?.PhotoId;
    if (id === undefined || id === stored?.contactFields?.PhotoId) continue;
    const bytes = source.photos?.get(id);
    if (!bytes) throw new Error(`The source of an import lacks the photo ${id}.`);
    await rows.photos.put(id, bytes);
    await slicer.pause();
  }
}

/** The book that takes an import's new contacts. One that is named is added if need be: in the book that its path names, or else in Contacts. */
async function targetBookId(list: ImList, name: string | undefined): Promise<string> {
  if (name === undefined) return CONTACTS;
  const books = await Books.of(list);
  const book = importBookIn(books.tree, name);
  if (book) return book.id;
  const [, parentPath = '', lastName = name] = /^(.+)\/(.+)$/s.exec(name) ?? [];
  const parent = parentPath ? importBookIn(books.tree, parentPath) : undefined;
  return (parent ? books.add(parent.id, lastName) : books.add(CONTACTS, name)).id;
}

function namedBefore({ contacts }: MergePlan, { memberships }: StoredContainers): string[] {
  const named = new Set(memberships.flatMap(({ type, value }) => (type === 'user' ? value : [])));
  if (named.size === 0) return [];
  return [...contacts.values()]
    .flatMap(({ key, stored }) => (stored && isListed(stored) ? [] : userMember(key).value))
    .filter((value) => named.has(value));
}

/** Adds the planned details to a stored contact, and returns what was added, for the receipt. */
async function extendContact(
  list: ImList,
  stored: StoredContact,
  planned: PlannedContact | PlannedBookContact,
  groups: readonly Group[],
): Promise<ContactAdditions> {
  const { revision } = list;
  const identity = planned.entersBook && (await identityInContacts(list.rows, stored));
  if (identity)
    planned.details.contactFields = { ...storedFieldsOf(stored), ...planned.details.contactFields, ...identity };
  const { contactFields, ...details } = planned.details;
  const hadLines = stored.contactFields?.VCardLines?.length;
  const lines = hadLines ? (contactFields?.VCardLines?.slice(hadLines) ?? []) : [];
  const joins = 'key' in planned && !isListed(stored);
  let contact = joins ? await revision.setListing(stored, { key: planned.key, spelling: planned.address }) : stored;
  if (planned.entersBook && isListed(contact)) contact = await revision.setInBook(contact, true);
  if (isListed(contact)) await list.updateContact(stored.id, planned.details);
  else await revision.changeContact(contact, planned.details);
  for (const { id } of groups) await list.addToGroup(stored.id, id);
  return {
    id: stored.id,
    details,
    groups: numbersOf(groups),
    ...(contactFields && { fields: withoutFields(contactFields, fieldNamesOf(storedFieldsOf(stored))) }),
    ...(lines.length > 0 && { lines }),
    ...(contactFields && !isInBook(stored) && { asQuick: { card: stored.contactFields } }),
    ...(joins && { joined: true }),
  };
}
