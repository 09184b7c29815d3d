import type { Command } from 'commander';
import { DEFAULT_HISTORY_LIMITS } from '../../../domain/history/entries.js';
import { DEFAULT_LIMITS } from '../../../domain/list/model.js';
import { isHasUsersRefusal, type Tenant, type TenantLimits } from '../../../store/directory/tenants.js';
import { wholeNumber } from '../../settings/values.js';
import { messageWithAdvice } from '../advice.js';
import {
  operatorActor,
  parsedBy,
  requireSomeChange,
  type StoreOptions,
  subcommand,
  withExamples,
  withStore,
} from '../command.js';
import { counted, printResult, table } from '../output.js';
import { contentsText, grantLines } from '../removal-report.js';

const GRANTEES = 'its users, distribution lists and domains';

interface TenantOptions extends StoreOptions, Partial<TenantLimits> {
  readonly name?: string;
  readonly domain?: string[];
  readonly removeDomain?: string[];
  readonly federation?: boolean;
  readonly listDirectory?: boolean;
  readonly force?: boolean;
}

export function tenantCommand(program: Command): void {
  const tenant = program
    .command('tenant')
    .description('Manage tenants, which own domains and see each other only if both federate');
  const example = 'ucs tenant add Acme --domain acme.example acme.test';
  withExamples(tenant, example);

  withSettings(subcommand(tenant, 'add <name>', 'Add a tenant', example))
    .requiredOption('--domain <domain...>', 'The domains that it owns')
    .action(add);
  subcommand(tenant, 'list', 'List the tenants', 'ucs tenant list').action(list);
  withSettings(
    subcommand(
      tenant,
      'set <name>',
      'Change a tenant. A list over a lowered limit is kept, but cannot grow',
      'ucs tenant set Acme --max-contacts 2000',
    ),
  )
    .option('--name <text>', 'A new name')
    .option('--domain <domain...>', 'Domains to add')
    .option('--remove-domain <domain...>', 'Unused domains to give up')
    .action(set);
  subcommand(
    tenant,
    'remove <name>',
    'Remove a tenant, with its distribution lists and its audit record',
    'ucs tenant remove Acme',
  )
    .option('--force', 'Remove its users too, with their lists, address books and all else of theirs')
    .action(remove);
}

function withSettings(command: Command): Command {
  const limit = parsedBy(wholeNumber(0, 1_000_000));
  return command
    .option('--max-contacts <number>', `The most contacts on one list (at first ${DEFAULT_LIMITS.maxContacts})`, limit)
    .option('--max-groups <number>', `The most added groups on one list (at first ${DEFAULT_LIMITS.maxGroups})`, limit)
    .option(
      '--max-address-book <number>',
      `The most contacts in one address book (at first ${DEFAULT_LIMITS.maxAddressBook})`,
      limit,
    )
    .option(
      '--history-days <number>',
      `How long deleted and replaced contacts can be restored (at first ${DEFAULT_HISTORY_LIMITS.historyDays})`,
      parsedBy(wholeNumber(0, 3650)),
    )
    .option(
      '--history-mib <number>',
      `The most space that they take in one mailbox (at first ${DEFAULT_HISTORY_LIMITS.historyMib})`,
      limit,
    )
    .option('--federation', 'Let its users and those of other tenants that federate see each other')
    .option('--no-federation', 'Keep its users from all other tenants (as at first)')
    .option('--list-directory', "List the directory among each user's CardDAV address books (as at first)")
    .option('--no-list-directory', 'Keep the directory out of that list, and so off phones. It can still be searched');
}

async function add(name: string, options: TenantOptions): Promise<void> {
  const tenant = await withStore({ ...options, create: true }, (store) =>
    store.tenants.add(name, options.domain ?? [], options),
  );
  printResult(options, publicFields(tenant), [`Added the tenant ${tenant.name}, with ${tenant.domains.join(', ')}.`]);
}

async function list(options: StoreOptions): Promise<void> {
  const tenants = await withStore(options, (store) => store.tenants.list());
  printResult(options, tenants.map(publicFields), tenantTable(tenants));
}

async function set(current: string, options: TenantOptions): Promise<void> {
  const changes = {
    name: options.name,
    maxContacts: options.maxContacts,
    maxGroups: options.maxGroups,
    maxAddressBook: options.maxAddressBook,
    historyDays: options.historyDays,
    historyMib: options.historyMib,
    addDomains: options.domain,
    removeDomains: options.removeDomain,
    federation: options.federation,
    listDirectory: options.listDirectory,
  };
  requireSomeChange(changes);
  const { withdrawn, ...tenant } = await withStore(options, async (store) => {
    const updated = await store.tenants.update(current, changes, operatorActor('tenant set'));
    if ((changes.historyDays ?? changes.historyMib) !== undefined) await store.purgeHistory();
    return updated;
  });
  printResult(options, { ...publicFields(tenant), ...(changes.removeDomains && { withdrawn }) }, [
    ...tenantTable([tenant]),
    ...grantLines(withdrawn, changes.removeDomains?.join(', ') ?? ''),
  ]);
}

async function remove(name: string, options: TenantOptions): Promise<void> {
  const { removed, withdrawn, ...tenant } = await withStore(options, (store) =>
    store.tenants.remove(name, { withUsers: options.force === true, actor: operatorActor('tenant remove') }),
  ).catch(explainRefusal);
  printResult(options, { ...publicFields(tenant), removed, withdrawn }, [
    `Removed the tenant ${tenant.name}, with ${contentsText(removed)}.`,
    ...grantLines(withdrawn, GRANTEES),
  ]);
}

function explainRefusal(error: unknown): never {
  if (!isHasUsersRefusal(error)) throw error;
  const sentences = [
    messageWithAdvice(error),
    `That would remove ${contentsText(error.details.removed)}.`,
    ...grantLines(error.details.withdrawn, GRANTEES, 'It would withdraw'),
  ];
  throw new Error(sentences.join(' '), { cause: error });
}

function publicFields(tenant: Tenant): object {
  const { name, domains, userCount, maxContacts, maxGroups, maxAddressBook, historyDays, historyMib, federates } =
    tenant;
  return {
    name,
    domains,
    users: userCount,
    maxContacts,
    maxGroups,
    maxAddressBook,
    historyDays,
    historyMib,
    federation: federates,
    listDirectory: tenant.listsDirectory,
  };
}

function tenantTable(tenants: readonly Tenant[]): string[] {
  return table(
    [
      'NAME',
      'USERS',
      'MAX CONTACTS',
      'MAX GROUPS',
      'MAX ADDRESS BOOK',
      'HISTORY',
      'DIRECTORY',
      'FEDERATION',
      'DOMAINS',
    ],
    tenants.map((tenant) => [
      tenant.name,
      `${tenant.userCount}`,
      `${tenant.maxContacts}`,
      `${tenant.maxGroups}`,
      `${tenant.maxAddressBook}`,
      `${counted(tenant.historyDays, 'day')}, ${tenant.historyMib} MiB`,
      tenant.listsDirectory ? 'listed' : 'unlisted',
      tenant.federates ? 'on' : 'off',
      tenant.domains.join(', '),
    ]),
  );
}
