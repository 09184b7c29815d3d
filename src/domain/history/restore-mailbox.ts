import { removeEverywhere } from '../book/moves.js';
import type { ImList } from '../list/im-list.js';
import { contactLabel } from '../list/list-effects.js';
import { type Group, isListed, type StoredContact } from '../list/model.js';
import { narrowerSubscription } from '../list/xmpp-subscription.js';
import { TimeSlicer } from '../time-slice.js';
import { type PastState, pastStateAt } from './past-state.js';
import { actionFor, isSameBook, isSameContact, restorable, type RestoreStep } from './restore-steps.js';

interface Returning {
  readonly contact: StoredContact;
  readonly groupNumbers: readonly number[];
}

/** A subscription of the contact to the user's presence is a grant, so it is never more than it is now. */
function withoutRevivedGrant(past: StoredContact, current: StoredContact | undefined): StoredContact {
  const subscription = past.xmppSubscription;
  if (!subscription) return past;
  const incoming = (current?.key === past.key && current.xmppSubscription?.incoming) || 'none';
  return { ...past, xmppSubscription: narrowerSubscription(subscription, { ...subscription, incoming }) };
}

/** Takes out each contact that differs, so that none holds an address or a group that another needs. */
async function removeDiffering(list: ImList, { contacts }: PastState, steps: RestoreStep[]): Promise<Returning[]> {
  const slicer = new TimeSlicer();
  const returning: Returning[] = [];
  for (const [id, past] of contacts) {
    if (slicer.isDue) await slicer.pause();
    const current = await list.rows.storedContact(id);
    const groups = current && isListed(current) ? await list.rows.groupsOf(current) : [];
    const currentNumbers = groups.map(({ number }) => number).sort();
    const restored = past && (await restorable(list.rows.photos, withoutRevivedGrant(past.contact, current), current));
    const { contact, note } = restored ?? {};
    const groupNumbers = past?.groupNumbers(currentNumbers).sort() ?? [];
    const subject = contact ?? current;
    const isSame = contact && current && isSameContact(contact, current);
    if (!subject || (isSame && !note && groupNumbers.join() === currentNumbers.join())) continue;
    steps.push({ action: actionFor(current, contact), kind: 'contact', name: contactLabel(subject), note });
    if (current) await removeEverywhere(list, current);
    if (contact) returning.push({ contact, groupNumbers });
  }
  return returning;
}

async function restoreGroups({ rows, revision }: ImList, { groups }: PastState, steps: RestoreStep[]): Promise<void> {
  const returning: [current: Group | undefined, past: Group][] = [];
  for (const [id, past] of groups) {
    const current = await rows.groupById(id);
    const subject = past ?? current;
    if (!subject || (current?.name === past?.name && current?.externalUri === past?.externalUri)) continue;
    steps.push({ action: actionFor(current, past), kind: 'IM group', name: subject.name });
    // Groups may have swapped names, so each gives up its name first.
    if (current) await (past ? revision.changeGroup(current, { name: id }) : revision.removeGroup(current));
    if (past) returning.push([current, past]);
  }
  for (const [current, past] of returning) {
    const { name, externalUri } = past;
    await (current ? revision.changeGroup(current, { name, externalUri }) : revision.reinsertGroup(past));
  }
}

async function restoreBooks({ revision }: ImList, { books }: PastState, steps: RestoreStep[]): Promise<void> {
  const folders = await revision.folders();
  for (const [id, past] of books) {
    const current = folders.tree.find(id);
    const subject = past ?? current;
    if (!subject || (past && current && isSameBook(past, current))) continue;
    steps.push({ action: actionFor(current, past), kind: 'book', name: subject.name });
    if (past) folders.restore(past);
    else folders.remove(id);
  }
}

/** Puts the books, the trash and the IM list back as they were, under the ids that they had. Nobody gains any access. */
export async function restoreMailbox(list: ImList, time: number): Promise<RestoreStep[]> {
  const { rows, revision, containers } = list;
  const past = await pastStateAt(rows.history, time);
  const steps: RestoreStep[] = [];
  containers.withholdDefaultGrants();
  const returning = await removeDiffering(list, past, steps);
  await restoreGroups(list, past, steps);
  await restoreBooks(list, past, steps);
  const slicer = new TimeSlicer();
  for (const { contact, groupNumbers } of returning) {
    await revision.reinsertContact(contact, groupNumbers);
    if (slicer.isDue) await slicer.pause();
  }
  return steps;
}
