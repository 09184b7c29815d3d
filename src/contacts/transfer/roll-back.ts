import { isDeepStrictEqual } from 'node:util';
import type { ImList } from '../im-list.js';
import type { ContactDetails } from '../model.js';
import { fingerprint, type Receipt } from './receipt.js';

export interface RollBackReport {
  readonly removed: { contacts: number; groups: number };
  /** Added by an import, and changed or used by the user since. */
  readonly kept: { contacts: number; groups: number };
}

/** Takes back what imports and migrations added, newest first, wherever it is still as they left it. */
export async function rollBack(list: ImList): Promise<RollBackReport> {
  const { rows, revision } = list;
  const report = { removed: { contacts: 0, groups: 0 }, kept: { contacts: 0, groups: 0 } };
  for (const receipt of await rows.receipts()) {
    for (const gain of receipt.gains) await takeBackGain(list, gain);
    for (const [id, asAdded] of receipt.contacts) {
      const contact = await rows.contactById(id);
      if (!contact) continue;
      const untouched =
        fingerprint(
          contact,
          (await rows.groupsOf(contact)).map(({ number }) => number),
        ) === asAdded;
      if (untouched) await list.removeContact(id);
      report[untouched ? 'removed' : 'kept'].contacts++;
    }
    for (const { id, externalUri } of receipt.groupGains) {
      const group = await rows.groupById(id);
      if (group?.externalUri === externalUri) await revision.changeGroup(group, { externalUri: null });
    }
    for (const { id, name, externalUri } of receipt.groups) {
      const group = await rows.groupById(id);
      if (!group) continue;
      const untouched =
        group.name === name && group.externalUri === externalUri && (await rows.membersOf(group)).length === 0;
      if (untouched) await revision.removeGroup(group);
      report[untouched ? 'removed' : 'kept'].groups++;
    }
  }
  await rows.deleteReceipts();
  if (revision.head.migrationState !== 'disabled') revision.setMigrationState('allowed');
  return report;
}

async function takeBackGain(list: ImList, { id, details, groups }: Receipt['gains'][number]): Promise<void> {
  const contact = await list.rows.contactById(id);
  if (!contact) return;
  const unchanged = Object.entries(details).filter(([field, value]) =>
    isDeepStrictEqual(contact[field as keyof ContactDetails], value),
  );
  await list.updateContact(
    id,
    Object.fromEntries(unchanged.map(([field]) => [field, field === 'tagged' ? false : null])),
  );
  const current = await list.rows.groupsOf(contact);
  const gained = current.filter(({ number }) => groups.includes(number));
  // If the user has taken it out of all others, these are where they want it.
  if (gained.length < current.length) for (const group of gained) await list.removeFromGroup(id, group.id);
}
