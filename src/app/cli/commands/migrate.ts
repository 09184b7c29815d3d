import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { mailboxKey } from '../../../domain/address.js';
import { decodeXml } from '../../../xml/decode.js';
import { UsageError } from '../../settings/values.js';
import { type StoreOptions, subcommand, withStore } from '../command.js';
import { endpointOption, readCredentials, type SignInOptions, withSignIn } from '../remote-options.js';
import { reportTransfer } from '../transfer-report.js';

interface MigrateFlags extends StoreOptions, SignInOptions {
  readonly from?: string;
  readonly autodiscoverUrl?: string;
  readonly mailboxesFrom?: string;
  readonly removeFromSource?: boolean;
}

/** Enough retries for about a minute, which outlasts a restart of the source server. */
const ATTEMPTS = 12;

export function migrateCommand(program: Command): void {
  const example =
    'ucs migrate --from https://mail.example.com --user bridge@example.com --password-stdin ann@example.com < password.txt';
  withSignIn(
    subcommand(
      program,
      'migrate [mailbox...]',
      'Pull lists from another server, with an account that may impersonate',
      example,
    ),
  )
    .option('--from <url>', "The server to pull from. Without it, Autodiscover is asked for the user's")
    .option('--autodiscover-url <url>', "The site to ask, in place of those of the user's domain")
    .option('--mailboxes-from <file>', 'More mailboxes, one on each line')
    .option('--remove-from-source', 'Then remove there each item that this store is seen to hold')
    .action(migrate);
}

async function migrate(named: string[], flags: MigrateFlags): Promise<void> {
  const listed = flags.mailboxesFrom === undefined ? [] : decodeXml(readFileSync(flags.mailboxesFrom)).split(/[\r\n]+/);
  const mailboxes = [...new Set([...named, ...listed].map(mailboxKey).filter(Boolean))];
  if (mailboxes.length === 0) throw new UsageError('Name at least one mailbox.');
  const given = flags.from === undefined ? undefined : endpointOption('--from', flags.from);
  const site =
    flags.autodiscoverUrl === undefined ? undefined : endpointOption('--autodiscover-url', flags.autodiscoverUrl);
  if (given !== undefined && site !== undefined) throw new UsageError('Give --from or --autodiscover-url, not both.');
  const { createClient } = await import('../../../client/client.js');
  const { discoverEndpoint } = await import('../../../client/discover.js');
  const { Migration } = await import('../../../client/migration/migrate.js');
  const account = await readCredentials('ucs migrate', flags);
  if (given === undefined && !account.user.includes('@'))
    throw new UsageError('Without --from, --user must be an address.');
  const options = { ...account, attempts: ATTEMPTS, autodiscover: site === undefined ? undefined : () => [site] };
  const from = given ?? (await discoverEndpoint(account.user, options));
  const client = createClient({ ...options, url: from });
  await withStore({ ...flags, create: true }, (store) =>
    reportTransfer(flags, new Migration(store, { ...flags, client, from }).migrate(mailboxes)),
  );
}
