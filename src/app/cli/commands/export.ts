import { type Command, Option } from 'commander';
import type { ExportFormat } from '../../../formats/files/write.js';
import { UsageError } from '../../settings/values.js';
import { type StoreOptions, withExamples, withSetting, withStore } from '../command.js';
import { printToStderr } from '../output.js';
import { skippedLine } from '../transfer-report.js';

const FORMATS: readonly ExportFormat[] = ['roaming', 'vcard', 'csv', 'xep0227'];

export function exportCommand(program: Command): void {
  const command = withExamples(
    program.command('export').description('Write a list to standard output, and in vCard or CSV the address book too'),
    'ucs export --mailbox ann@example.com --format vcard > ann.vcf',
  );
  withSetting(command, 'db')
    .requiredOption('--mailbox <address>', 'Whose list')
    .addOption(
      new Option(
        '--format <format>',
        'roaming holds all of the IM list but XMPP subscriptions, which only xep0227 holds',
      )
        .choices(FORMATS)
        .default('roaming'),
    )
    .option('--book <name>', 'Only this book, as vcard (the default then) or csv')
    .action(exportList);
}

async function exportList(
  flags: StoreOptions & { readonly mailbox: string; readonly format: ExportFormat; readonly book?: string },
  command: Command,
): Promise<void> {
  const { book } = flags;
  const format = book !== undefined && command.getOptionValueSource('format') === 'default' ? 'vcard' : flags.format;
  if (book !== undefined && format !== 'vcard' && format !== 'csv')
    throw new UsageError(`${format} cannot hold a book. Choose vcard or csv.`);
  const { exportMailbox } = await import('../../../core/transfer/export.js');
  const reader = new AbortController();
  // Errors of standard output are reported by the stream's own handler.
  const write = (text: string): Promise<void> =>
    new Promise((resolve) => {
      process.stdout.write(text, (error) => {
        if (error) reader.abort();
        resolve();
      });
    });
  try {
    const leftOut = await withStore(flags, async (store) =>
      exportMailbox(store, await store.accounts.get(flags.mailbox), format, { write, signal: reader.signal }, book),
    );
    for (const item of leftOut) printToStderr(skippedLine(item, 'left out'));
  } catch (error) {
    if (!reader.signal.aborted) throw error;
  }
}
