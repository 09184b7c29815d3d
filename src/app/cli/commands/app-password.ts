import type { Command } from 'commander';
import { generateAppPassword } from '../../../core/auth/ntlm.js';
import { type StoreOptions, subcommand, withExamples, withStore } from '../command.js';
import { printResult } from '../output.js';
import { addListAndRevoke } from '../token-commands.js';

export function appPasswordCommand(program: Command): void {
  const example = 'ucs app-password create ann@example.com --name pidgin';
  const command = withExamples(
    program.command('app-password').description('Manage the generated passwords that NTLM works with'),
    example,
  );
  subcommand(command, 'create <address>', 'Create one and print it, once and alone', example)
    .option('--name <text>', 'What it is for')
    .action(create);
  addListAndRevoke(command, 'application password', (store) => store.appPasswords);
}

async function create(address: string, options: StoreOptions & { readonly name?: string }): Promise<void> {
  const { password, id, digest } = await generateAppPassword();
  await withStore(options, (store) => store.appPasswords.add(address, { id, digest, name: options.name }));
  printResult(options, { id, password }, [password]);
}
