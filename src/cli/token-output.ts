import type { TokenRecord } from '../store/directory/tokens.js';
import type { StoreOptions } from './command.js';
import { report, table } from './output.js';

function publicFields({ createdAt, ...token }: TokenRecord): Omit<TokenRecord, 'createdAt'> & { created: string } {
  return { ...token, created: new Date(createdAt).toISOString() };
}

/** Tokens and certificates are shown alike. */
export function reportTokens(options: StoreOptions, records: readonly TokenRecord[]): void {
  const tokens = records.map(publicFields);
  const rows = tokens.map((token) => [token.id, token.address, token.created, token.name ?? '']);
  report(options, tokens, table(['ID', 'USER', 'CREATED', 'NAME'], rows));
}

export function reportRevoked(options: StoreOptions, kind: string, token: TokenRecord): void {
  report(options, publicFields(token), [`Revoked the ${kind} ${token.id} of ${token.address}.`]);
}
