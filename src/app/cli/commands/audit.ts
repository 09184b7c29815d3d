import type { Command } from 'commander';
import { wholeNumber } from '../../settings/values.js';
import { operatorActor, parsedBy, type StoreOptions, subcommand, withExamples, withStore } from '../command.js';
import { printResult, table } from '../output.js';
import { grantLines } from '../removal-report.js';

const DAY_MS = 86_400_000;

export function auditCommand(program: Command): void {
  const audit = withExamples(
    program.command('audit').description('See who changed whose list'),
    'ucs audit list ann@example.com',
  );
  subcommand(
    audit,
    'list [address]',
    'Show the newest changes, to all lists or to one',
    'ucs audit list --by bridge@example.com',
  )
    .option('--by <address>', 'Only the changes of this caller')
    .option('--limit <number>', 'How many to show', parsedBy(wholeNumber(1, 1_000_000)), 100)
    .action(list);
  subcommand(audit, 'prune', 'Remove old entries', 'ucs audit prune --keep-days 365')
    .requiredOption('--keep-days <number>', 'How many days to keep', parsedBy(wholeNumber(0, 36_500)))
    .action(prune);
}

async function list(
  subject: string | undefined,
  options: StoreOptions & { readonly by?: string; readonly limit: number },
): Promise<void> {
  const entries = await withStore(options, (store) =>
    store.audit.list({ subject, actor: options.by, limit: options.limit }),
  );
  const rows = entries.map((entry) => [entry.time, entry.actor, entry.subject, entry.operation, entry.detail]);
  printResult(options, entries, table(['TIME', 'WHO', 'WHOSE', 'HOW', 'WHAT'], rows));
}

async function prune(options: StoreOptions & { readonly keepDays: number }): Promise<void> {
  const time = Date.now() - options.keepDays * DAY_MS;
  const { removed, withdrawn } = await withStore(options, async (store) => ({
    withdrawn: await store.accounts.withdrawLeftoverGrants(time, operatorActor('audit prune')),
    removed: await store.audit.removeBefore(time),
  }));
  const lines = grantLines(withdrawn, 'those whose removal these entries recorded');
  printResult(options, { removed, ...(lines.length > 0 && { withdrawn }) }, [`Entries removed: ${removed}.`, ...lines]);
}
