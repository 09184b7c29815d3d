import type { Command } from 'commander';
import { tokenId } from '../../core/auth/token.js';
import type { TokenRecord, Tokens } from '../../store/directory/tokens.js';
import type { Store } from '../../store/store.js';
import { type StoreOptions, subcommand, withStore } from './command.js';
import { printResult, table } from './output.js';

function publicFields({ createdAt, ...token }: TokenRecord): Omit<TokenRecord, 'createdAt'> & { created: string } {
  return { ...token, created: new Date(createdAt).toISOString() };
}

/** Tokens, certificates and application passwords are listed and revoked alike. */
export function addListAndRevoke(parent: Command, noun: string, of: (store: Store) => Tokens): void {
  async function list(address: string | undefined, options: StoreOptions): Promise<void> {
    const tokens = (await withStore(options, (store) => of(store).list(address))).map(publicFields);
    const heading = ['ID', 'USER', 'CREATED', ...(tokens[0]?.schemes ? ['SCHEMES'] : []), 'NAME'];
    const rows = tokens.map((token) => [
      token.id,
      token.address,
      token.created,
      ...(token.schemes ? [token.schemes.join(',')] : []),
      token.name ?? '',
    ]);
    printResult(options, tokens, table(heading, rows));
  }
  async function revoke(id: string, options: StoreOptions): Promise<void> {
    const token = await withStore(options, (store) => of(store).revoke(tokenId(id)));
    printResult(options, publicFields(token), [`Revoked the ${noun} ${token.id} of ${token.address}.`]);
  }
  subcommand(
    parent,
    'list [address]',
    `List the ${noun}s of all users, or of one`,
    `ucs ${parent.name()} list ann@example.com`,
  ).action(list);
  subcommand(
    parent,
    'revoke <id>',
    `Refuse this ${noun} from the next call${noun === 'token' ? '. The token itself does for its id' : ''}`,
    `ucs ${parent.name()} revoke 3f9a1c07b2e4`,
  ).action(revoke);
}
