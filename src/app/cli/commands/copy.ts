import type { Command } from 'commander';
import { nonEmptyText } from '../../settings/values.js';
import { parsedBy, type StoreOptions, subcommand, warnOfInsecureDatabase, withStore } from '../command.js';
import { counted, printResult, withProgress } from '../output.js';

export function copyCommand(program: Command): void {
  subcommand(
    program,
    'copy',
    'Copy the store into an empty one, on either engine',
    "ucs copy --db ucs.db --to 'postgres://ucs@db.example.com/ucs?sslmode=verify-full&sslrootcert=db-ca.pem'",
  )
    .requiredOption(
      '--to <db>',
      'A new SQLite file, or the postgres:// URL of an empty database',
      parsedBy(nonEmptyText),
    )
    .action(copy);
}

async function copy(options: StoreOptions & { readonly to: string }): Promise<void> {
  await warnOfInsecureDatabase(options.to, 'The target database');
  const rows = await withStore({ ...options, mustExist: true }, (store) =>
    withProgress((show) => store.copyTo(options.to, (table, done) => show(`${done} rows, now ${table}`))),
  );
  printResult(options, { rows }, [`Copied ${counted(rows, 'row')}.`]);
}
