import { readFile } from 'node:fs/promises';
import { type Command, Option } from 'commander';
import { generatePassword, hashPassword } from '../../../core/auth/password.js';
import { fieldNamesOf } from '../../../domain/book/contact-fields.js';
import type { Account, AccountChanges } from '../../../store/directory/accounts.js';
import {
  operatorActor,
  requireSomeChange,
  type StoreOptions,
  subcommand,
  withExamples,
  withStore,
} from '../command.js';
import { printResult, printToStderr, table } from '../output.js';
import { readPassword } from '../password-input.js';
import { contentsText, grantLines } from '../removal-report.js';

/** The options that fill in the user's entry in the directory. */
const PROFILE = {
  givenName: ['GivenName', 'The given name'],
  surname: ['Surname', 'The surname'],
  company: ['CompanyName', 'The company'],
  department: ['Department', 'The department'],
  title: ['JobTitle', 'The job title'],
  office: ['OfficeLocation', 'The office'],
  phone: ['BusinessPhone', 'The work number'],
  mobile: ['MobilePhone', 'The mobile number'],
  homePhone: ['HomePhone', 'The home number'],
} as const;
const PROFILE_OPTIONS = Object.keys(PROFILE) as (keyof typeof PROFILE)[];

interface UserOptions extends StoreOptions, Partial<Record<keyof typeof PROFILE, string>> {
  /** A file, or false for --no-photo. */
  readonly photo?: string | false;
  readonly name?: string;
  readonly passwordStdin?: boolean;
  readonly generatePassword?: boolean;
  /** False for --no-password. */
  readonly password?: boolean;
  readonly impersonate?: boolean;
  readonly admin?: boolean;
  readonly disable?: boolean;
  readonly enable?: boolean;
}

export function userCommand(program: Command): void {
  const user = program.command('user').description('Manage users, each of whom has one contact list');
  const example = 'ucs user add ann@example.com --name "Ann Lee" --password-stdin < password.txt';
  withExamples(user, example);

  withDetails(subcommand(user, 'add <address>', 'Add a user. A new domain gets a tenant of its own', example)).action(
    add,
  );
  subcommand(user, 'list', 'List the users', 'ucs user list --tenant example.com')
    .option('--tenant <name>', 'Only those of this tenant')
    .action(list);
  withDetails(
    subcommand(user, 'set <address>', 'Change a user', 'ucs user set ann@example.com --generate-password --no-admin'),
  )
    .addOption(new Option('--no-password', 'Remove the password').conflicts(['passwordStdin', 'generatePassword']))
    .option('--no-impersonate', 'Take away the right to act for others')
    .option('--no-photo', 'Remove the photo')
    .option('--no-admin', 'Make the user an ordinary one')
    .addOption(new Option('--disable', 'Refuse every call of the user, and keep the list').conflicts('enable'))
    .option('--enable', 'Undo --disable')
    .action(set);
  subcommand(
    user,
    'remove <address>',
    'Remove a user, with the list, the address book, all else of theirs and what others granted to them',
    'ucs user remove ann@example.com',
  ).action(remove);
}

function withDetails(command: Command): Command {
  command.option('--name <text>', 'The display name');
  for (const name of PROFILE_OPTIONS) {
    command.option(
      `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()} <text>`,
      `${PROFILE[name][1]}, for the whole tenant to see. '' removes it`,
    );
  }
  return command
    .option('--photo <file>', 'A JPEG, PNG or GIF of up to 512 KiB')
    .addOption(new Option('--password-stdin', 'Read the password from standard input').conflicts('generatePassword'))
    .option('--generate-password', 'Make up a password and print it once')
    .option('--impersonate', 'Let the user act for any mailbox of the tenant')
    .option('--admin', 'Let the user administer the tenant in the console. It gives no right over SOAP or JSON');
}

async function add(address: string, options: UserOptions): Promise<void> {
  const { details, generated } = await detailsFrom(options);
  const account = await withStore({ ...options, create: true }, (store) => store.accounts.add(address, details));
  reportAccount(options, account, `Added ${account.address} to the tenant ${account.tenantName}.`, generated);
  for (const line of grantLines(account.withdrawn, 'the last owner of the address')) printToStderr(line);
  if (account.passwordHash === null)
    printToStderr('The user has no password. Set one with `ucs user set`, or run `ucs token create`.');
}

async function set(address: string, options: UserOptions): Promise<void> {
  const { details, generated } = await detailsFrom(options);
  requireSomeChange(details);
  const account = await withStore(options, (store) => store.accounts.update(address, details));
  reportAccount(options, account, `Changed ${account.address}.`, generated);
}

async function list(options: StoreOptions & { readonly tenant?: string }): Promise<void> {
  const users = await withStore(options, (store) => store.accounts.list(options.tenant));
  const data = users.map(({ account, profile }) => ({
    ...publicFields(account),
    ...Object.fromEntries(PROFILE_OPTIONS.map((name) => [name, profile[PROFILE[name][0]]])),
  }));
  const rows = users.map(({ account }) => [
    account.address,
    account.name ?? '',
    account.tenantName,
    accountNotes(account),
  ]);
  printResult(options, data, table(['ADDRESS', 'NAME', 'TENANT', 'NOTES'], rows));
}

async function remove(address: string, options: StoreOptions): Promise<void> {
  const { removed, withdrawn, ...account } = await withStore(options, (store) =>
    store.accounts.remove(address, operatorActor('user remove')),
  );
  printResult(options, { ...publicFields(account), removed, withdrawn }, [
    `Removed ${account.address}, with ${contentsText(removed)}.`,
    ...grantLines(withdrawn, 'the user'),
  ]);
}

async function detailsFrom(options: UserOptions): Promise<{ details: AccountChanges; generated?: string }> {
  const generated = options.generatePassword ? generatePassword() : undefined;
  const password = options.passwordStdin ? await readPassword() : generated;
  const withoutPassword = options.password === false ? null : undefined;
  const profile = Object.fromEntries(PROFILE_OPTIONS.map((name) => [PROFILE[name][0], options[name]]));
  const details = {
    name: options.name,
    profile: fieldNamesOf(profile).length > 0 ? profile : undefined,
    photo: options.photo === false ? null : options.photo === undefined ? undefined : await readFile(options.photo),
    passwordHash: password === undefined ? withoutPassword : await hashPassword(password),
    mayImpersonate: options.impersonate,
    isAdmin: options.admin,
    isDisabled: options.enable ? false : options.disable,
  };
  return { details, generated };
}

function reportAccount(options: StoreOptions, account: Account, line: string, password?: string): void {
  printResult(
    options,
    { ...publicFields(account), password },
    password === undefined ? [line] : [line, `Password: ${password}`],
  );
}

function publicFields({
  address,
  name,
  tenantName,
  passwordHash,
  mayImpersonate,
  isAdmin,
  isDisabled,
}: Account): object {
  const hasPassword = passwordHash !== null;
  return {
    address,
    name,
    tenant: tenantName,
    hasPassword,
    impersonate: mayImpersonate,
    admin: isAdmin,
    disabled: isDisabled,
  };
}

function accountNotes({ isAdmin, mayImpersonate, isDisabled, passwordHash }: Account): string {
  return [
    isAdmin && 'admin',
    mayImpersonate && 'impersonates',
    isDisabled && 'disabled',
    passwordHash === null && 'no password',
  ]
    .filter(Boolean)
    .join(', ');
}
