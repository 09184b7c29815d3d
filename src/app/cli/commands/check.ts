import type { Command } from 'commander';
import { type StoreOptions, subcommand, withStore } from '../command.js';
import { counted, printResult } from '../output.js';

export function checkCommand(program: Command): void {
  subcommand(program, 'check', 'Verify the store and the rules of every list', 'ucs check --db monday.db').action(
    check,
  );
}

async function check(options: StoreOptions): Promise<void> {
  const result = await withStore({ ...options, mustExist: true }, (store) => store.check());
  const { mailboxes, problems } = result;
  printResult(options, result, [
    ...problems,
    `Checked ${counted(mailboxes, 'list')}: ${counted(problems.length, 'problem')}.`,
  ]);
  if (problems.length > 0) process.exitCode = 1;
}
