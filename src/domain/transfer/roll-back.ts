import { isPersonalGroup } from '../book/group-members.js';
import { removeEverywhere } from '../book/moves.js';
import type { ImList } from '../list/im-list.js';
import { isListed } from '../list/model.js';
import type { Membership } from '../privacy/containers/member.js';
import { fingerprint } from './receipt.js';
import { rollBackAdditions } from './roll-back-additions.js';
import { countRemovedDetails, listState, type RemovedDetailCounts } from './roll-back-losses.js';
import { rollBackMembers, userChosenMemberships } from './roll-back-members.js';
import { MergedContacts } from './roll-back-merges.js';

type Counts = Record<'contacts' | 'groups' | 'members' | 'containers', number>;

export interface RollBackReport {
  readonly removed: Counts & RemovedDetailCounts;
  /** Added by an import, and changed or used by the user since. */
  readonly kept: Counts;
}

/**
 * Undoes imports and migrations, newest first, except where the user has since changed what they added. `published` has
 * the containers that hold instances. `chosen` has the memberships that the caller must restore after their contacts
 * are removed.
 */
export async function rollBack(
  list: ImList,
  published: ReadonlySet<number>,
): Promise<{ report: RollBackReport; chosen: Membership[] }> {
  const { rows, revision, containers } = list;
  const none = { contacts: 0, groups: 0, members: 0, containers: 0 };
  const report = { removed: { ...none }, kept: { ...none } };
  const receipts = await rows.receipts.all();
  const before = await listState(rows, receipts);
  const merged = new MergedContacts(list);
  for (const receipt of receipts) {
    await merged.prepareFor(receipt);
    await rollBackMembers(containers, receipt, published, report);
    for (const additions of receipt.gains) await rollBackAdditions(list, additions);
    for (const [id, asAdded] of receipt.contacts) {
      const contact = await rows.storedContact(id);
      if (!contact) continue;
      const groups = isListed(contact) ? await rows.groupsOf(contact) : [];
      const isUnchanged =
        fingerprint(
          merged.beforeMerge(contact) ?? contact,
          groups.map(({ number }) => number),
        ) === asAdded;
      if (isUnchanged) await removeEverywhere(list, contact);
      // Only an import sets an XMPP subscription, so it is removed even if the contact is kept.
      else if (contact.xmppSubscription) await revision.changeContact(contact, { xmppSubscription: null });
      report[isUnchanged ? 'removed' : 'kept'][isPersonalGroup(contact.contactFields) ? 'groups' : 'contacts']++;
    }
    for (const { id, externalUri } of receipt.groupGains) {
      const group = await rows.groupById(id);
      if (group?.externalUri === externalUri) await revision.changeGroup(group, { externalUri: null });
    }
    for (const { id, name, externalUri } of receipt.groups) {
      const group = await rows.groupById(id);
      if (!group) continue;
      const isUnchanged =
        group.name === name && group.externalUri === externalUri && (await rows.membersOf(group)).length === 0;
      if (isUnchanged) await revision.removeGroup(group);
      report[isUnchanged ? 'removed' : 'kept'].groups++;
    }
  }
  await merged.finish();
  await rows.receipts.deleteAll();
  if (revision.head.migrationState !== 'disabled') revision.setMigrationState('allowed');
  const removed = { ...report.removed, ...countRemovedDetails(before, await listState(rows, receipts)) };
  return {
    report: { ...report, removed },
    chosen: userChosenMemberships(await containers.rows.memberships(), receipts),
  };
}
