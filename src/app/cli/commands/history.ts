import type { Command } from 'commander';
import type { RestoreStep } from '../../../domain/history/restore-steps.js';
import type { MailboxHistory } from '../../../store/history/history.js';
import { timeOrAge, wholeNumber } from '../../settings/values.js';
import { operatorActor, parsedBy, type StoreOptions, subcommand, withStore } from '../command.js';
import { counted, joinWithAnd, printResult, table } from '../output.js';

interface Flags extends StoreOptions {
  readonly book?: string;
  readonly dryRun?: boolean;
}

const MAX_STEPS_SHOWN = 50;

export function historyCommands(program: Command): void {
  subcommand(
    program,
    'history <address>',
    'Show what was changed or deleted in a mailbox, by whom and how',
    'ucs history ann@example.com',
  )
    .option('--book <name>', 'Only this book')
    .option('--limit <number>', 'How many of the newest changes to show', parsedBy(wholeNumber(1, 1_000_000)), 100)
    .action(history);
  subcommand(
    program,
    'restore <address>',
    'Put a mailbox with its IM list, or one book, back as it was',
    'ucs restore ann@example.com --to 2h --dry-run',
  )
    .requiredOption(
      '--to <time>',
      'A time in ISO 8601, local unless it has a zone, or an age such as 30m, 2h or 3d',
      parsedBy(timeOrAge),
    )
    .option('--book <name>', 'Only this book')
    .option('--dry-run', 'Show what would change, and change nothing')
    .action(restore);
  subcommand(
    program,
    'erase <address> <contact>',
    'Delete a contact for good, with its history. Name it by its UID, name or address',
    'ucs erase ann@example.com ada@example.org',
  )
    .option('--all', 'Erase every contact that matches, if there are several')
    .option('--dry-run', 'Show what would be erased, and change nothing')
    .action(erase);
}

function withHistory<Result>(
  command: string,
  address: string,
  flags: Flags,
  work: (past: MailboxHistory) => Promise<Result>,
): Promise<Result> {
  return withStore(flags, async (store) =>
    work(store.history(await store.accounts.get(address), operatorActor(command))),
  );
}

async function history(address: string, flags: Flags & { readonly limit: number }): Promise<void> {
  const changes = await withHistory('history', address, flags, (past) => past.list(flags));
  const rows = changes.map(({ time, actor, protocol, operation, book, action, subject, detail }) => [
    time,
    actor,
    `${protocol}: ${operation}`,
    book ?? '',
    `${action} ${subject}${detail && (action === 'changed' ? `: ${detail}` : ` ${detail}`)}`,
  ]);
  printResult(
    flags,
    changes,
    rows.length > 0 ? table(['TIME', 'WHO', 'HOW', 'BOOK', 'WHAT'], rows) : ['The history is empty.'],
  );
}

function countsOf(steps: readonly RestoreStep[]): string {
  const counts = new Map<string, number>();
  for (const { action, kind } of steps) counts.set(`${action}:${kind}`, (counts.get(`${action}:${kind}`) ?? 0) + 1);
  return joinWithAnd(
    [...counts].map(([key, count]) =>
      key.replace(/(.*):(.*)/, (_, action: string, kind: string) => `${counted(count, kind)} ${action}`),
    ),
  );
}

async function restore(address: string, flags: Flags & { readonly to: number }): Promise<void> {
  const { to, book, dryRun = false } = flags;
  const { steps, before } = await withHistory('restore', address, flags, (past) => past.restore(to, flags));
  const [time, undoTime] = [new Date(to).toISOString(), new Date(before).toISOString()];
  const notedFirst = steps.toSorted((left, right) => Number(!left.note) - Number(!right.note));
  const lines = notedFirst
    .slice(0, MAX_STEPS_SHOWN)
    .map(({ action, kind, name, note }) => `${action}: the ${kind} ${name}${note ? ` (${note})` : ''}`);
  if (steps.length > MAX_STEPS_SHOWN) lines.push(`and ${steps.length - MAX_STEPS_SHOWN} more, which --json lists`);
  const subject = book ?? address;
  if (steps.length === 0) lines.push(`${subject} is already as it was at ${time}.`);
  else if (dryRun) lines.push(`Restoring ${subject} to ${time} would leave ${countsOf(steps)}. Nothing was changed.`);
  else lines.push(`Restored ${subject} to ${time}: ${countsOf(steps)}.`, `To undo this, restore to ${undoTime}.`);
  printResult(flags, { time, dryRun, undoTime: dryRun || steps.length === 0 ? null : undoTime, steps }, lines);
}

async function erase(address: string, contact: string, flags: Flags & { readonly all?: boolean }): Promise<void> {
  const erased = await withHistory('erase', address, flags, (past) => past.erase(contact, flags));
  const verb = flags.dryRun ? 'Would erase' : 'Erased';
  printResult(
    flags,
    erased,
    erased.map(({ name, versions }) => `${verb} ${name}, in ${counted(versions, 'version')}.`),
  );
}
