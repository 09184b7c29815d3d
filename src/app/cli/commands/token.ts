import type { Command } from 'commander';
import { generateToken } from '../../../core/auth/token.js';
import { type StoreOptions, subcommand, withExamples, withStore } from '../command.js';
import { printResult } from '../output.js';
import { addListAndRevoke } from '../token-commands.js';

export function tokenCommand(program: Command): void {
  const token = program.command('token').description('Manage tokens, which stand in for a password');
  const example = 'ucs token create ann@example.com --name bridge';
  withExamples(token, example);

  subcommand(token, 'create <address>', 'Create a token and print it, once and alone', example)
    .option('--name <text>', 'What the token is for')
    .action(create);
  addListAndRevoke(token, 'token', (store) => store.tokens);
}

async function create(address: string, options: StoreOptions & { readonly name?: string }): Promise<void> {
  const { token, id, digest } = generateToken();
  await withStore(options, (store) => store.tokens.add(address, { id, digest, name: options.name }));
  printResult(options, { id, token }, [token]);
}
