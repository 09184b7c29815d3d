import { type Command, Option } from 'commander';
import type { ReadOptions } from '../../../formats/files/input.js';
import { UsageError } from '../../settings/values.js';
import { messageWithAdvice } from '../advice.js';
import { operatorActor, type StoreOptions, subcommand, withStore } from '../command.js';
import { printToStderr } from '../output.js';
import { reportTransfer } from '../transfer-report.js';

interface ImportFlags extends StoreOptions, ReadOptions {
  readonly mailbox?: string;
  readonly book?: string;
  readonly dryRun?: boolean;
}

export function importCommand(program: Command): void {
  subcommand(
    program,
    'import <file>',
    'Add what the store lacks from a roaming list, a Lync or XMPP export, vCards or CSV',
    'ucs import contacts.vcf --mailbox ann@example.com --dry-run',
  )
    .option('--mailbox <address>', "Whose list the file is, or which owner's list to take from it")
    .option('--address-book', 'Put every contact in the address book, and none on the IM list')
    .option('--book <name>', 'Like --address-book, into this book, which is added if need be')
    .addOption(
      new Option('--date-order <order>', 'How to read a date such as 01/02/1990 in CSV').choices(['dmy', 'mdy']),
    )
    .option('--dry-run', 'Report, and write nothing')
    .action(importLists);
}

async function importLists(file: string, flags: ImportFlags): Promise<void> {
  const [{ fileInput }, { importFile, isOwnerMissing }] = await Promise.all([
    import('../../../formats/files/input.js'),
    import('../../../core/transfer/import.js'),
  ]);
  const input = await fileInput(file);
  try {
    await withStore({ ...flags, create: !flags.dryRun }, (store) =>
      reportTransfer(flags, importFile(store, input, { ...flags, actor: operatorActor('import') })),
    );
  } catch (error) {
    throw isOwnerMissing(error) ? new UsageError(messageWithAdvice(error)) : error;
  } finally {
    if (flags.dryRun) printToStderr('This was a dry run: nothing was written.');
  }
}
