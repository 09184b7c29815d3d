import { type Command, Option } from 'commander';
import type { ExportFormat } from '../../../formats/files/write.js';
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
    .action(exportList);
}

async function exportList(
  flags: StoreOptions & { readonly mailbox: string; readonly format: ExportFormat },
): Promise<void> {
  const { writeList } = await import('../../../formats/files/write.js');
  const { text, leftOut } = await withStore(flags, async (store) => {
    const owner = await store.accounts.get(flags.mailbox);
    return writeList(flags.format, await store.transfers.contents(owner, true), owner.address);
  });
  process.stdout.write(text);
  for (const item of leftOut) printToStderr(skippedLine(item, 'left out'));
}
