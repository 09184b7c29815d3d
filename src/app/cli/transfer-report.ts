import type { Migrated } from '../../client/migration/migrate.js';
import type { Skipped } from '../../domain/transfer/portable-list.js';
import type { StoreOptions } from './command.js';
import { counted, print, printResult, withProgress } from './output.js';

type Entry = Migrated | { readonly skipped: Skipped; readonly mailbox?: undefined };

interface Counts {
  readonly contacts: number;
  readonly groups: number;
  readonly members?: number;
  readonly containers?: number;
}

/** Containers and their members are named only if there are some, since most lists have none. */
export function itemCounts({ contacts, groups, members = 0, containers = 0 }: Counts): string {
  const parts = [
    counted(contacts, 'contact'),
    counted(groups, 'group'),
    ...(members > 0 ? [counted(members, 'container member')] : []),
    ...(containers > 0 ? [counted(containers, 'container')] : []),
  ];
  return `${parts.slice(0, -1).join(', ')} and ${parts.at(-1) ?? ''}`;
}

export function skippedLine({ line, what, reason }: Skipped, verb = 'skipped'): string {
  return `${line ? `line ${line}: ` : ''}${verb} ${what}. ${reason}`;
}

function linesOf(entry: Entry): string[] {
  if (entry.mailbox === undefined) return [skippedLine(entry.skipped)];
  if (entry.refused !== undefined) return [`${entry.mailbox}: REFUSED, and left as it was. ${entry.refused}`];
  if (entry.doneEarlier) return [`${entry.mailbox}: done in the last run`];
  const { mailbox, createdMailbox, added, extended, alreadyThere, skipped, kept, notCarried, source } = entry;
  const { members, containers } = entry;
  const parts = [
    createdMailbox && 'new mailbox',
    `added ${itemCounts({ ...added, members: members.added, containers: containers.added })}`,
    members.blocked > 0 && `blocked ${members.blocked}`,
    extended.contacts + extended.groups > 0 && `filled in ${itemCounts(extended)}`,
    `already there ${itemCounts({ ...alreadyThere, members: members.alreadyThere })}`,
    `skipped ${skipped.length}`,
    entry.newInAddressBook > 0 &&
      `${entry.newInAddressBook} new in the address book and ${entry.newOnImList} on the IM list`,
    source && `removed ${itemCounts(source.removed)} from the source`,
  ];
  const details = [
    ...skipped.map((item) => skippedLine(item)),
    ...kept.map((item) => skippedLine(item, 'did not take')),
    ...(source?.whyLeft ?? []).map(({ what, reasons }) => `left ${what} at the source. ${reasons.join(' ')}`),
    ...(notCarried === undefined ? [] : [notCarried]),
  ];
  return [`${mailbox}: ${parts.filter(Boolean).join('; ')}`, ...details.map((line) => `  ${line}`)];
}

/** Prints each mailbox as it is done, and then the totals, even if the work breaks off. */
export async function reportTransfer(
  options: StoreOptions & { readonly dryRun?: boolean },
  entries: AsyncIterable<Entry>,
): Promise<void> {
  const all = { mailboxes: [] as Migrated[], skipped: [] as Skipped[] };
  const totals = { mailboxes: 0, refused: 0, contacts: 0, groups: 0, members: 0, containers: 0 };
  try {
    await withProgress(async (show) => {
      for await (const entry of entries) {
        if (!options.json) for (const line of linesOf(entry)) print(line);
        else if (entry.mailbox === undefined) all.skipped.push(entry.skipped);
        else all.mailboxes.push(entry);
        if (entry.mailbox === undefined) continue;
        totals[entry.refused === undefined ? 'mailboxes' : 'refused']++;
        if (entry.refused === undefined && !entry.doneEarlier) {
          totals.contacts += entry.added.contacts;
          totals.groups += entry.added.groups;
          totals.members += entry.members.added;
          totals.containers += entry.containers.added;
        }
        show(`${counted(totals.mailboxes, 'list')} done, ${itemCounts(totals)} added`);
      }
    });
  } finally {
    const summary = `In all: ${counted(totals.mailboxes, 'list')}, ${itemCounts(totals)} added, ${totals.refused} refused.`;
    if (options.json || totals.mailboxes + totals.refused > 0) printResult(options, { ...all, totals }, [summary]);
  }
  if (totals.refused > 0) process.exitCode = 1;
}
