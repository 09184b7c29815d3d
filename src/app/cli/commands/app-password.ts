import type { Command } from 'commander';
import { generateAppPassword } from '../../../core/auth/app-password.js';
import { type StoreOptions, subcommand, withExamples, withStore } from '../command.js';
import { printResult } from '../output.js';
import { addListAndRevoke } from '../token-commands.js';

export function appPasswordCommand(program: Command): void {
  const example = 'ucs app-password create ann@example.com --name pidgin';
  const command = withExamples(
    program.command('app-password').description('Manage the generated passwords for CardDAV devices, NTLM and Digest'),
    example,
  );
  subcommand(command, 'create <address>', 'Create one and print it, once and alone', example)
    .option('--name <text>', 'What it is for')
    .action(create);
  addListAndRevoke(command, 'application password', (store) => store.appPasswords);
}

async function create(address: string, options: StoreOptions & { readonly name?: string }): Promise<void> {
  const { id, password } = await withStore(options, async (store) => {
    const account = await store.accounts.get(address);
    const generated = await generateAppPassword([account.address, address.trim()]);
    await store.appPasswords.add(address, { ...generated, name: options.name });
    return generated;
  });
  printResult(options, { id, password }, [password]);
}
