import { fieldNamesOf, withoutFields } from '../book/contact-fields.js';
import type { ImList } from '../list/im-list.js';
import { type Group, isListed, type StoredContact } from '../list/model.js';
import { userMember } from '../privacy/containers/member.js';
import { needsAddressBook, type PlannedBookContact } from './book-plan.js';
import type { StoredContainers } from './container-plan.js';
import { addsAnything, MergePlan, type MergeReport, type PlannedContact, type PlannedGroup } from './merge-plan.js';
import { storedFieldsOf } from './missing-fields.js';
import type { PortableList } from './portable-list.js';
import { fingerprint, type Receipt } from './receipt.js';

type ContactAdditions = Receipt['gains'][number];

/** Bounds the rows that are in memory at once. */
const CONTACTS_PER_BATCH = 5000;

const numbersOf = (groups: readonly Group[]): number[] => groups.map(({ number }) => number);

/** Adds what the list lacks of `source`, and leaves a receipt for it. */
export async function merge(list: ImList, source: PortableList): Promise<MergeReport> {
  const { rows, revision, containers } = list;
  const before = { containerIds: await containers.ids(), memberships: await containers.rows.memberships() };
  const plan = new MergePlan(await rows.items(), source, needsAddressBook(source) ? await rows.unlisted() : [], before);
  plan.checkLimits(revision.limits, revision.head);
  // The source's migration state is taken only by a list that has never been changed.
  if (source.migrationState && revision.head.version === 1) revision.setMigrationState(source.migrationState);

  const created = new Map<PlannedGroup, Group>();
  const groupGains: Receipt['groupGains'][number][] = [];
  for (const planned of plan.groups) {
    const { kind, name, smtpAddress, externalUri, stored } = planned;
    if (!stored)
      created.set(planned, await revision.addGroup({ kind, name, smtpAddress, externalUri }, planned.preferredNumber));
    else if (stored.externalUri !== externalUri) {
      await revision.changeGroup(stored, { externalUri });
      groupGains.push({ id: stored.id, externalUri });
    }
  }
  const groupsOf = (planned: Iterable<PlannedGroup>): Group[] =>
    [...planned].flatMap((group) => group.stored ?? created.get(group) ?? []);

  const entries = [];
  const gains: ContactAdditions[] = [];
  for (const planned of plan.contacts.values()) {
    const { key, address, stored, details, entersBook } = planned;
    const groups = groupsOf(planned.groups);
    if (!stored) entries.push({ details: { key, address, inBook: entersBook, ...details }, groups });
    else if (addsAnything(planned)) gains.push(await extendContact(list, stored, planned, groups));
  }
  const added = await revision.addContacts(entries);
  if (added.some(({ tagged }) => tagged))
    for (const group of groupsOf([plan.builtIn('tagged')])) await revision.markMembersChanged(group);

  for (const planned of plan.cards)
    if (planned.stored && addsAnything(planned)) gains.push(await extendContact(list, planned.stored, planned, []));
  const cards = plan.cards.flatMap(({ stored, details: { name = null, card = {} } }) =>
    stored ? [] : [{ name, card }],
  );
  const inBook: StoredContact[] = [];
  for (let start = 0; start < cards.length; start += CONTACTS_PER_BATCH)
    inBook.push(...(await revision.addAllToBook(cards.slice(start, start + CONTACTS_PER_BATCH))));

  for (const id of plan.privacy.containers) await containers.ensure(id);
  for (const { container, type, value } of plan.privacy.members) await containers.add(container, { type, value });

  const groupsOfAdded = entries.map(({ groups }) => numbersOf(groups));
  const receipt: Receipt = {
    contacts: [...added, ...inBook].map((contact, index) => [
      contact.id,
      fingerprint(contact, groupsOfAdded[index] ?? []),
    ]),
    groups: [...created.values()].map(({ id, name, externalUri }) => ({ id, name, externalUri })),
    gains,
    groupGains,
    members: plan.privacy.members,
    containers: plan.privacy.containers,
    namedBefore: namedBefore(plan, before),
  };
  if (Object.values(receipt).some((part: readonly unknown[]) => part.length > 0))
    await rows.insertReceipt(revision.head.version + 1, receipt);
  return plan.report;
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
  const { card, ...details } = planned.details;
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
    ...(card && { fields: withoutFields(card, fieldNamesOf(storedFieldsOf(stored))) }),
    ...(card && !stored.inBook && { asQuick: { card: stored.card } }),
    ...(joins && { joined: true }),
  };
}
