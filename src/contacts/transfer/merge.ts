import type { ImList } from '../im-list.js';
import type { Group } from '../model.js';
import { gainsSomething, MergePlan, type MergeReport, type PlannedGroup } from './merge-plan.js';
import type { PortableList } from './portable-list.js';
import { fingerprint, type Receipt } from './receipt.js';

/** Adds what the list lacks of `source`, and leaves a receipt for it. */
export async function merge(list: ImList, source: PortableList): Promise<MergeReport> {
  const { rows, revision } = list;
  const plan = new MergePlan(await rows.items(), source);
  plan.checkLimits(revision.limits);
  // The state of a list that has a history of its own is not the source's to set.
  if (source.migrationState && revision.head.version === 1) revision.setMigrationState(source.migrationState);

  const created = new Map<PlannedGroup, Group>();
  const groupGains: Receipt['groupGains'][number][] = [];
  for (const planned of plan.groups) {
    const { kind, name, smtpAddress, externalUri, stored } = planned;
    if (!stored)
      created.set(planned, await revision.addGroup({ kind, name, smtpAddress, externalUri }, planned.wishedNumber));
    else if (stored.externalUri !== externalUri) {
      await revision.changeGroup(stored, { externalUri });
      groupGains.push({ id: stored.id, externalUri });
    }
  }
  const groupsOf = (planned: Iterable<PlannedGroup>): Group[] =>
    [...planned].flatMap((group) => group.stored ?? created.get(group) ?? []);
  const numbersOf = (groups: readonly Group[] = []): number[] => groups.map(({ number }) => number);

  const entries = [];
  const gains: Receipt['gains'][number][] = [];
  for (const planned of plan.contacts.values()) {
    const { key, address, stored, details } = planned;
    const groups = groupsOf(planned.groups);
    if (!stored) entries.push({ details: { key, address, ...details }, groups });
    else if (gainsSomething(planned)) {
      await list.updateContact(stored.id, details);
      for (const { id } of groups) await list.addToGroup(stored.id, id);
      gains.push({ id: stored.id, details, groups: numbersOf(groups) });
    }
  }
  const added = await revision.addContacts(entries);
  if (added.some(({ tagged }) => tagged))
    for (const group of groupsOf([plan.builtIn('tagged')])) await revision.regrouped(group);

  const groupsOfAdded = entries.map(({ groups }) => numbersOf(groups));
  const receipt: Receipt = {
    contacts: added.map((contact, index) => [contact.id, fingerprint(contact, groupsOfAdded[index] ?? [])]),
    groups: [...created.values()].map(({ id, name, externalUri }) => ({ id, name, externalUri })),
    gains,
    groupGains,
  };
  if (Object.values(receipt).some((part: readonly unknown[]) => part.length > 0))
    await rows.insertReceipt(revision.head.version + 1, receipt);
  return plan.report;
}
