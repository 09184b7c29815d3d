import type { Command } from 'commander';
import { generateToken, tokenId } from '../../auth/token.js';
import { type StoreOptions, subcommand, withExamples, withStore } from '../command.js';
import { report } from '../output.js';
import { reportRevoked, reportTokens } from '../token-output.js';

export function tokenCommand(program: Command): void {
  const token = program.command('token').description('Manage tokens, which stand in for a password');
  const example = 'ucs token create ann@example.com --name bridge';
  withExamples(token, example);

  subcommand(token, 'create <address>', 'Create a token and print it, once and alone', example)
    .option('--name <text>', 'What the token is for')
    .action(create);
  subcommand(
    token,
    'list [address]',
    'List the tokens of all users, or of one',
    'ucs token list ann@example.com',
  ).action(list);
  subcommand(
    token,
    'revoke <id>',
    'Revoke a token, given its id or the token itself',
    'ucs token revoke 3f9a1c07b2e4',
  ).action(revoke);
}

async function create(address: string, options: StoreOptions & { readonly name?: string }): Promise<void> {
  const { token, id, digest } = generateToken();
  await withStore(options, (store) => store.tokens.add(address, { id, digest, name: options.name }));
  report(options, { id, token }, [token]);
}

async function list(address: string | undefined, options: StoreOptions): Promise<void> {
  reportTokens(options, await withStore(options, (store) => store.tokens.list(address)));
}

async function revoke(idOrToken: string, options: StoreOptions): Promise<void> {
  reportRevoked(options, 'token', await withStore(options, (store) => store.tokens.revoke(tokenId(idOrToken))));
}
