import type { Mailbox } from '../../domain/mailbox.js';
import { RefusalError, UnavailableError } from '../errors.js';
import { CopyVerifier, type MailboxContents } from './copy-verifier.js';
import { contactLabel, RemovalCheck, unknownMemberIds } from './removal-check.js';
import type { Source, SourceList } from './source.js';

export interface LeftItem {
  readonly what: string;
  /** Its id at the source. */
  readonly id: string;
  readonly reasons: readonly string[];
}

export interface Removal {
  readonly removed: { contacts: number; groups: number };
  /** The address of each contact, and the name of each group, that stays at the source. */
  readonly left: readonly string[];
  readonly whyLeft: readonly LeftItem[];
}

/** The mailbox in this store that a list was copied to. */
export interface Destination {
  readBack(): Promise<MailboxContents>;
  beforeFirstRemoval(): Promise<void>;
}

const MAX_ATTEMPTS = 5;

/** Whether the source gives the ids that our own store has for this mailbox. A copy of the store does too. */
export async function isSameStore(source: Source, address: string, mailbox: Mailbox): Promise<boolean> {
  const ours = new Set((await mailbox.read()).groups.map(({ id }) => mailbox.ids.encode('group', id)));
  return (await source.list(address)).groups.some(({ id }) => ours.has(id));
}

/** Removes from the source each item of which every value is read back from our store. */
export async function removeFromSource(source: Source, mailbox: string, destination: Destination): Promise<Removal> {
  const remover = new Remover(source, mailbox, destination);
  for (let round = 1; ; round++) {
    try {
      return await remover.run();
    } catch (error) {
      // The source has changed meanwhile, or a removal's answer was lost. Reading both lists again settles either.
      const isRetryable = error instanceof RefusalError || (error instanceof UnavailableError && error.outcomeUnknown);
      if (!isRetryable || round === MAX_ATTEMPTS) throw error;
    }
  }
}

class Remover {
  private readonly removed = { contacts: 0, groups: 0 };
  private readonly removedIds = new Set<string>();
  private readonly lookups = new Map<string, string[] | undefined>();
  private hasBegun = false;

  constructor(
    private readonly source: Source,
    private readonly mailbox: string,
    private readonly destination: Destination,
  ) {}

  async run(): Promise<Removal> {
    const { source, mailbox, removed, removedIds } = this;
    const { client } = source;
    const list = await source.read(mailbox);
    const readBack = new CopyVerifier(await this.destination.readBack());
    const initialCheck = await this.checkOf(list, readBack);
    // Where the source has versions, each removal is refused if anyone else has changed the list since we read it.
    let ifVersion = list.feed?.version;

    for (const contact of list.contacts) {
      const { id: Id, isListed } = contact;
      if (!isListed || removedIds.has(Id) || initialCheck.reasonsToKeepContact(contact).length > 0) continue;
      const now = await source.readAgain(mailbox, list, Id);
      const current = now.contacts.find(({ id }) => id === Id);
      if (!current?.isListed || (await this.checkOf(now, readBack)).reasonsToKeepContact(current).length > 0) continue;
      await this.begin();
      ifVersion = (await client.RemoveContactFromImList({ ContactId: { Id } }, { mailbox, ifVersion })).listVersion;
      removedIds.add(Id);
      removed.contacts++;
    }
    for (const { id: Id, builtIn } of list.groups) {
      if (builtIn || removedIds.has(Id)) continue;
      const now = await source.readAgain(mailbox, list, Id);
      const current = now.groups.find(({ id }) => id === Id);
      if (!current || (await this.checkOf(now, readBack)).reasonsToKeepGroup(current).length > 0) continue;
      await this.begin();
      const remove =
        current.smtpAddress === undefined ? client.RemoveImGroup : client.RemoveDistributionGroupFromImList;
      ifVersion = (await remove({ GroupId: { Id } }, { mailbox, ifVersion })).listVersion;
      removedIds.add(Id);
      removed.groups++;
    }

    const whyLeft = await this.leftItems(await source.read(mailbox), readBack);
    return { removed, left: [...new Set(whyLeft.map(({ what }) => what))], whyLeft };
  }

  private async begin(): Promise<void> {
    if (!this.hasBegun) await this.destination.beforeFirstRemoval();
    this.hasBegun = true;
  }

  private async checkOf(list: SourceList, readBack: CopyVerifier): Promise<RemovalCheck> {
    const { source, mailbox, lookups, removedIds } = this;
    for (const id of unknownMemberIds(list, removedIds))
      if (!lookups.has(id)) lookups.set(id, await source.contactIdsFor(mailbox, id));
    return new RemovalCheck(list, readBack, lookups, removedIds);
  }

  private async leftItems(list: SourceList, readBack: CopyVerifier): Promise<LeftItem[]> {
    const check = await this.checkOf(list, readBack);
    const item = (what: string, id: string, reasons: string[]): LeftItem[] =>
      this.removedIds.has(id)
        ? []
        : [{ what, id, reasons: reasons.length > 0 ? [...new Set(reasons)] : ['It changed during the removal.'] }];
    return [
      ...list.contacts.flatMap((contact) =>
        contact.isListed ? item(contactLabel(contact), contact.id, check.reasonsToKeepContact(contact)) : [],
      ),
      ...list.groups.flatMap((group) => {
        // A built-in group always stays, so it is reported only if it has a member that was not copied.
        const reasons = group.builtIn ? check.unknownMemberReason(group) : check.reasonsToKeepGroup(group);
        return group.builtIn && reasons.length === 0 ? [] : item(`the group ${group.name}`, group.id, reasons);
      }),
    ];
  }
}
