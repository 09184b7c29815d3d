import { RefusalError, UnavailableError } from '../client/errors.js';
import { parseImAddress } from '../contacts/address.js';
import type { Mailbox } from '../contacts/mailbox.js';
import { gainsSomething, MergePlan } from '../contacts/transfer/merge-plan.js';
import type { PortableContact, PortableGroup } from '../contacts/transfer/portable-list.js';
import { nameKey } from '../contacts/text.js';
import type { Source } from './source.js';

export interface Removal {
  readonly removed: { contacts: number; groups: number };
  /** What stays at the source, because our store does not hold all of it. */
  readonly left: readonly string[];
}

const ROUNDS = 5;

/** Whether the source gives the ids that our own store has for this mailbox. A copy of the store does too. */
export async function isSameStore(source: Source, address: string, mailbox: Mailbox): Promise<boolean> {
  const ours = new Set((await mailbox.read()).groups.map(({ id }) => mailbox.ids.encode('group', id)));
  return (await source.items(address)).groups.some(({ id }) => ours.has(id));
}

/** Removes from the source each item that, read back from our store, is there in full. */
export async function removeFromSource(
  source: Source,
  address: string,
  mailbox: Mailbox,
  beforeFirst: () => Promise<void>,
): Promise<Removal> {
  const removed = { contacts: 0, groups: 0 };
  for (let round = 1; ; round++) {
    try {
      return { removed, left: await removeWhatWeHold(source, address, mailbox, removed, beforeFirst) };
    } catch (error) {
      // The source has changed meanwhile, or a removal's answer was lost. Reading both lists again settles either.
      const unsettled = error instanceof RefusalError || (error instanceof UnavailableError && error.outcomeUnknown);
      if (!unsettled || round === ROUNDS) throw error;
    }
  }
}

async function removeWhatWeHold(
  source: Source,
  address: string,
  mailbox: Mailbox,
  removed: Removal['removed'],
  beforeFirst: () => Promise<void>,
): Promise<string[]> {
  const read = await source.read(address);
  const { list } = read;
  const items = read.items ?? (await source.items(address));
  const plan = new MergePlan(await mailbox.read(), list);

  const holdsContact = (contact: PortableContact): boolean => {
    const planned = plan.incomplete.has(contact) ? undefined : plan.contacts.get(parseImAddress(contact.address).key);
    return planned?.stored !== undefined && !gainsSomething(planned);
  };
  const staying = list.contacts.filter((contact) => !holdsContact(contact));
  const holdsGroup = (group: PortableGroup): boolean => {
    const planned = plan.resolve(group);
    const isHeld =
      planned?.stored !== undefined &&
      planned.stored.externalUri === planned.externalUri &&
      !plan.incomplete.has(group);
    return isHeld && !staying.some(({ groups }) => groups.includes(group));
  };
  const added = list.groups.filter(({ builtIn }) => !builtIn);
  const stayingAddresses = new Set(staying.map((contact) => contact.address));
  const leavingAddresses = new Set(
    list.contacts.map((contact) => contact.address).filter((each) => !stayingAddresses.has(each)),
  );
  const leavingNames = new Set(added.filter(holdsGroup).map(({ name }) => nameKey(name)));
  const contacts = items.contacts.filter((contact) => leavingAddresses.has(contact.address));
  const groups = items.groups.filter(({ name, builtIn }) => !builtIn && leavingNames.has(nameKey(name)));
  if (contacts.length + groups.length > 0) await beforeFirst();

  // Where the source has versions, each removal is refused if anyone else has changed the list since we read it.
  let ifVersion = read.version;
  const { client } = source;
  for (const { id: Id } of contacts) {
    ifVersion = (await client.RemoveContactFromImList({ ContactId: { Id } }, { mailbox: address, ifVersion }))
      .listVersion;
    removed.contacts++;
  }
  for (const { id: Id, smtpAddress } of groups) {
    const remove = smtpAddress === undefined ? client.RemoveImGroup : client.RemoveDistributionGroupFromImList;
    ifVersion = (await remove({ GroupId: { Id } }, { mailbox: address, ifVersion })).listVersion;
    removed.groups++;
  }
  return [...stayingAddresses, ...added.filter((group) => !holdsGroup(group)).map(({ name }) => `the group ${name}`)];
}
