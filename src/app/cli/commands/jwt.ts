import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Command } from 'commander';
import { loadKeys } from '../../../core/auth/jwt.js';
import type { IdentityProvider } from '../../../store/directory/identity-providers.js';
import { isLoopback, nonEmptyText, UsageError } from '../../settings/values.js';
import { parsedBy, type StoreOptions, subcommand, withExamples, withStore } from '../command.js';
import { printResult, table } from '../output.js';

export function jwtCommand(program: Command): void {
  const example =
    'ucs jwt set Acme --issuer https://id.acme.example --audience ucs --keys https://id.acme.example/jwks';
  const jwt = withExamples(
    program.command('jwt').description("Accept an identity provider's tokens for a tenant's users"),
    example,
  );
  subcommand(jwt, 'set <tenant>', "Name a tenant's provider, in place of any that it has", example)
    .requiredOption('--issuer <text>', 'What iss must be', parsedBy(nonEmptyText))
    .requiredOption('--audience <text>', 'What aud must hold', parsedBy(nonEmptyText))
    .requiredOption('--keys <jwks>', 'The https URL of its JWKS, or a file that every node has')
    .option('--claim <name>', "The claim that holds the user's address", parsedBy(nonEmptyText), 'email')
    .action(set);
  subcommand(jwt, 'list', 'List the providers', 'ucs jwt list').action(list);
  subcommand(jwt, 'remove <tenant>', 'Stop accepting its tokens', 'ucs jwt remove Acme').action(remove);
}

async function set(tenant: string, options: StoreOptions & IdentityProvider): Promise<void> {
  const { issuer, audience, claim } = options;
  const provider = { issuer, audience, claim, keys: await checkedKeys(options.keys) };
  const previous = await withStore(options, (store) => store.identityProviders.set(tenant, provider));
  const replaced = previous && !isDeepStrictEqual({ ...previous }, provider) ? previous : undefined;
  printResult(options, { tenant, ...provider, replaced }, [
    `The users of ${tenant} may now sign in with tokens of ${issuer}.`,
    ...(replaced ? [`This replaces ${providerText(replaced)}.`] : []),
  ]);
}

function providerText({ issuer, audience, claim, keys }: IdentityProvider): string {
  return `the provider ${issuer} (audience ${audience}, claim ${claim}, keys ${keys})`;
}

async function checkedKeys(given: string): Promise<string> {
  if (/^https?:/i.test(given)) {
    const url = new URL(given);
    if (url.protocol === 'https:' || isLoopback(url.hostname)) return url.href;
    throw new UsageError('--keys must be an https URL: whoever can alter the keys on their way can sign in as anyone.');
  }
  await loadKeys(resolve(given)).catch((error: unknown) => {
    throw new Error(`Cannot read the keys in ${given}: ${(error as Error).message}`);
  });
  return resolve(given);
}

async function list(options: StoreOptions): Promise<void> {
  const stored = await withStore(options, (store) => store.identityProviders.list());
  const providers = stored.map(({ tenant, issuer, audience, claim, keys }) => ({
    tenant,
    issuer,
    audience,
    claim,
    keys,
  }));
  printResult(
    options,
    providers,
    table(
      ['TENANT', 'ISSUER', 'AUDIENCE', 'CLAIM', 'KEYS'],
      providers.map((provider) => Object.values(provider)),
    ),
  );
}

async function remove(tenant: string, options: StoreOptions): Promise<void> {
  const removed = await withStore(options, (store) => store.identityProviders.set(tenant, null));
  if (!removed) throw new Error(`The tenant ${tenant} has no provider.`);
  printResult(options, { tenant, removed }, [
    `The tenant ${tenant} now has no provider.`,
    `Removed ${providerText(removed)}.`,
  ]);
}
