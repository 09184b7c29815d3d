import { Argument, type Command } from 'commander';
import type { MigrationState } from '../../../domain/list/model.js';
import { Refusal } from '../../../domain/refusal.js';
import type { RollBackReport } from '../../../domain/transfer/roll-back.js';
import { isOnlyCopyRefusal, type MigrationStatus } from '../../../store/lists/transfers.js';
import { UsageError } from '../../settings/values.js';
import { messageWithAdvice } from '../advice.js';
import { operatorActor, type StoreOptions, subcommand, withExamples, withStore } from '../command.js';
import { counted, joinWithAnd, printResult, printToStderr, table } from '../output.js';
import { itemCounts } from '../transfer-report.js';

export function migrationCommand(program: Command): void {
  const migration = withExamples(
    program.command('migration').description('See, allow or take back the moving in of lists'),
    'ucs migration status',
  );
  subcommand(
    migration,
    'status [address...]',
    'Show the state of all mailboxes, or of some',
    'ucs migration status ann@example.com',
  ).action(status);
  subcommand(
    migration,
    'set <address>',
    "Set a mailbox's state. ucs migrate refuses one that is disabled",
    'ucs migration set ann@example.com disabled',
  )
    .addArgument(new Argument('<state>').choices(['disabled', 'allowed', 'migrated']))
    .action(set);
  subcommand(
    migration,
    'rollback [address...]',
    'Take back what imports and migrations added, and keep what the user has done since',
    'ucs migration rollback ann@example.com',
  )
    .option('--all', 'Every mailbox that has anything to take back')
    .option('--force', 'Even where the list was removed from its source')
    .action(rollBack);
}

async function status(addresses: string[], options: StoreOptions): Promise<void> {
  const found = await withStore(options, async ({ accounts, transfers }) => {
    if (addresses.length === 0) return transfers.status();
    const named: MigrationStatus[] = [];
    // One at a time, since a long queue for PostgreSQL's connections times out.
    for (const address of addresses) named.push(...(await transfers.status(await accounts.get(address))));
    return named;
  });
  const states = found.map(({ address, state, contacts, imports, source, holdsOnlyCopy }) => ({
    address,
    state,
    contacts,
    imports,
    source,
    holdsOnlyCopy,
  }));
  const rows = states.map((each) => [
    each.address,
    each.state,
    `${each.contacts}`,
    `${each.imports}`,
    each.source ?? '',
    each.holdsOnlyCopy ? 'the only copy' : '',
  ]);
  printResult(options, states, table(['ADDRESS', 'STATE', 'CONTACTS', 'IMPORTS', 'SOURCE', 'NOTES'], rows));
}

async function set(address: string, state: MigrationState, options: StoreOptions): Promise<void> {
  await withStore(options, async (store) =>
    store.transfers.setState(await store.accounts.get(address), state, operatorActor('migration set')),
  );
  printResult(options, { address, state }, [`${address} is now ${state}.`]);
}

function removedText(removed: RollBackReport['removed']): string {
  const { fields, groupMemberships, imListEntries } = removed;
  const losses = [
    ...(fields > 0 ? [counted(fields, 'field')] : []),
    ...(groupMemberships > 0 ? [counted(groupMemberships, 'group membership')] : []),
    ...(imListEntries > 0 ? [`${counted(imListEntries, 'place')} on the IM list`] : []),
  ];
  return itemCounts(removed) + (losses.length > 0 ? `, and from those that stay ${joinWithAnd(losses)}` : '');
}

async function rollBack(
  named: string[],
  options: StoreOptions & { readonly all?: boolean; readonly force?: boolean },
): Promise<void> {
  if (named.length > 0 === (options.all === true)) throw new UsageError('Name mailboxes, or give --all.');
  const results = await withStore(options, async ({ transfers }) => {
    const addresses = options.all
      ? (await transfers.status()).filter(({ imports }) => imports > 0).map(({ address }) => address)
      : named;
    const done = [];
    for (const address of addresses) {
      try {
        done.push({
          address,
          ...(await transfers.rollBack(address, operatorActor('migration rollback'), {
            force: options.force === true,
          })),
        });
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        const lossWarning = isOnlyCopyRefusal(error)
          ? ` That would take back ${removedText(error.details.removed)}.`
          : '';
        printToStderr(`error: ${address}: ${messageWithAdvice(error)}${lossWarning}`);
        process.exitCode = 1;
      }
    }
    return done;
  });
  printResult(
    options,
    results,
    results.map(
      ({ address, removed, kept }) =>
        `${address}: took back ${removedText(removed)}; kept ${itemCounts(kept)} that the user has changed`,
    ),
  );
}
