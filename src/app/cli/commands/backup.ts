import type { Command } from 'commander';
import { type StoreOptions, subcommand, withStore } from '../command.js';
import { printResult, withProgress } from '../output.js';

export function backupCommand(program: Command): void {
  subcommand(
    program,
    'backup <file>',
    'Write a consistent copy, as a SQLite file that serves as it is',
    'ucs backup monday.db',
  ).action(backUp);
}

async function backUp(file: string, options: StoreOptions): Promise<void> {
  await withStore({ ...options, mustExist: true }, (store) =>
    withProgress((show) => store.backUp(file, (table, rows) => show(`${rows} rows, now ${table}`))),
  );
  printResult(options, { file }, [`Wrote ${file}.`]);
}
