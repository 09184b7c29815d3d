import type { Command } from 'commander';
import { endpointAt } from '../../formats/contract/endpoint.js';
import { httpUrl, UsageError } from '../settings/values.js';
import { readPassword } from './password-input.js';

export interface SignInOptions {
  readonly user?: string;
  readonly passwordStdin?: boolean;
}

export function withSignIn(command: Command): Command {
  return command
    .option('--user <address>', 'Who to sign in as there')
    .option('--password-stdin', "Read that user's password from standard input");
}

/** Checked here and not by commander, which would quote a URL that holds a password. */
export function endpointOption(flag: string, url: string): string {
  try {
    return endpointAt(httpUrl(url));
  } catch (error) {
    throw new UsageError(`The value of ${flag} is not valid. ${(error as Error).message}`, { cause: error });
  }
}

export async function readCredentials(
  flag: string,
  { user, passwordStdin }: SignInOptions,
): Promise<{ user: string; password: string }> {
  if (user === undefined || !passwordStdin) throw new UsageError(`${flag} needs --user and --password-stdin.`);
  return { user, password: await readPassword() };
}
