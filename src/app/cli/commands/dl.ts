import type { Command } from 'commander';
import { addressKey } from '../../../domain/address.js';
import type { DistributionList, DistributionListChanges } from '../../../store/directory/distribution-lists.js';
import type { Store } from '../../../store/store.js';
import {
  operatorActor,
  requireSomeChange,
  type StoreOptions,
  subcommand,
  withExamples,
  withStore,
} from '../command.js';
import { counted, printResult, table } from '../output.js';
import { grantLines } from '../removal-report.js';

type ListOptions = StoreOptions & Omit<DistributionListChanges, 'members'>;

export function dlCommand(program: Command): void {
  const dl = program.command('dl').description("Manage the distribution lists in a tenant's directory");
  const example = 'ucs dl add sales@example.com --name Sales ann@example.com bob@example.com';
  withExamples(dl, example);

  subcommand(dl, 'add <address> [member...]', 'Add a distribution list. A member may be another list', example)
    .option('--name <text>', 'The display name')
    .action(add);
  subcommand(dl, 'list', 'List the distribution lists', 'ucs dl list').action(list);
  subcommand(
    dl,
    'set <address> [member...]',
    'Change a list. Members given here replace the old ones',
    'ucs dl set sales@example.com --add cy@example.com',
  )
    .option('--name <text>', 'A new display name')
    .option('--add <member...>', 'Members to add')
    .option('--remove <member...>', 'Members to remove')
    .action(set);
  subcommand(dl, 'remove <address>', 'Remove a distribution list', 'ucs dl remove sales@example.com').action(remove);
}

async function add(address: string, members: string[], options: ListOptions): Promise<void> {
  const added = await withStore({ ...options, create: true }, (store) =>
    store.distributionLists.add(address, options.name, members),
  );
  printResult(options, added, [`Added ${summary(added)}.`]);
}

async function list(options: StoreOptions): Promise<void> {
  const lists = await withStore(options, (store) => store.distributionLists.list());
  const rows = lists.map(({ address, name, members }) => [address, name ?? '', members.join(', ')]);
  printResult(options, lists, table(['ADDRESS', 'NAME', 'MEMBERS'], rows));
}

async function set(address: string, members: string[], options: ListOptions): Promise<void> {
  const changes = {
    name: options.name,
    members: members.length > 0 ? members : undefined,
    add: options.add,
    remove: options.remove,
  };
  requireSomeChange(changes);
  const { before, changed } = await withStore(options, async (store) => ({
    before: await membersOf(store, address),
    changed: await store.distributionLists.update(address, changes),
  }));
  const kept = new Set(changed.members.map(addressKey));
  const removedMembers = before.filter((member) => !kept.has(addressKey(member)));
  printResult(options, { ...changed, removedMembers }, [
    `Changed ${summary(changed)}.`,
    ...(removedMembers.length > 0
      ? [`Took out ${counted(removedMembers.length, 'member')}: ${removedMembers.join(', ')}.`]
      : []),
  ]);
}

async function membersOf(store: Store, address: string): Promise<string[]> {
  const tenant = await store.transfers.tenantOf(address);
  if (!tenant) return [];
  const directory = store.directory(tenant.id);
  const entry = await directory.entryAt(address);
  return entry ? directory.mapMembers(entry, (member) => member.address) : [];
}

async function remove(address: string, options: StoreOptions): Promise<void> {
  const removed = await withStore(options, (store) =>
    store.distributionLists.remove(address, operatorActor('dl remove')),
  );
  printResult(options, removed, [`Removed ${summary(removed)}.`, ...grantLines(removed.withdrawn, 'the list')]);
}

function summary({ address, members }: DistributionList): string {
  return `the distribution list ${address}, with ${counted(members.length, 'member')}`;
}
