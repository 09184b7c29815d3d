import { AddressBook } from '../book/address-book.js';
import type { ImList } from '../im-list.js';
import { isListed } from '../model.js';
import { fingerprint } from './receipt.js';
import { takeBackGain } from './take-back-gain.js';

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
      const contact = await rows.storedContact(id);
      if (!contact) continue;
      const groups = isListed(contact) ? await rows.groupsOf(contact) : [];
      const untouched =
        fingerprint(
          contact,
          groups.map(({ number }) => number),
        ) === asAdded;
      if (untouched)
        await (isListed(contact) ? new AddressBook(list).deleteContact(id) : revision.removeContact(contact));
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
