import type { Command } from 'commander';
import { cultureFor } from '../../../domain/culture.js';
import { type GroupView, viewList } from '../../../domain/list/list-view.js';
import type { Contact } from '../../../domain/list/model.js';
import { operatorActor, type StoreOptions, subcommand, withStore } from '../command.js';
import { counted, printResult } from '../output.js';

export function listCommand(program: Command): void {
  subcommand(program, 'list <address>', "Show a user's contact list", 'ucs list ann@example.com').action(list);
}

async function list(given: string, options: StoreOptions): Promise<void> {
  const { address, snapshot } = await withStore(options, async (store) => {
    const account = await store.accounts.get(given);
    return { address: account.address, snapshot: await store.mailbox(account, operatorActor('list')).read() };
  });
  const { version, migrationState } = snapshot.head;
  const { groups, contacts } = viewList(snapshot, cultureFor('en'));
  const data = {
    address,
    version,
    migrationState,
    groups: groups.map(({ name, kind, smtpAddress, members }) => ({
      name,
      kind,
      smtpAddress,
      members: members.map((member) => member.address),
    })),
    contacts: contacts.map(({ address, name, phone, tagged, subscribed, externalUri, extension }) => ({
      address,
      name,
      phone,
      tagged,
      subscribed,
      externalUri,
      extension,
    })),
  };
  const state = migrationState === 'migrated' ? ', migration completed' : '';
  const heading = `${address}: ${counted(contacts.length, 'contact')}, version ${version}${state}`;
  printResult(options, data, [heading, ...groups.flatMap(groupLines)]);
}

function groupLines({ name, smtpAddress, members }: GroupView): string[] {
  const about = smtpAddress === null ? members.length : `distribution group ${smtpAddress}`;
  return ['', `${name} (${about})`, ...members.map(contactLine)];
}

function contactLine({ name, address, phone }: Contact): string {
  return `  ${name === null ? address : `${name} <${address}>`}${phone ? ` (${phone.number}, ${phone.sipAddress})` : ''}`;
}
