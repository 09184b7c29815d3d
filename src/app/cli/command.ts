import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError } from 'commander';
import type { Actor } from '../../store/audit.js';
import { isDatabaseUrl } from '../../store/engines/open.js';
import { IN_MEMORY } from '../../store/engines/sqlite-file.js';
import { Store } from '../../store/store.js';
import { databaseWarning } from '../server/database-security.js';
import { flagOf, resolveSetting, type Setting, type SettingName, SETTINGS, variableOf } from '../settings/schema.js';
import { type Parse, UsageError } from '../settings/values.js';
import { printToStderr } from './output.js';

export interface StoreOptions {
  readonly db?: string;
  readonly json?: boolean;
}

export function withExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText('after', `\nExample:\n${examples.map((example) => `  ${example}`).join('\n')}`);
}

export function withSetting(command: Command, name: SettingName): Command {
  const {
    placeholder,
    description,
    default: byDefault,
  }: Setting<string | number | boolean | undefined> = SETTINGS[name];
  const origin = byDefault ? `default: ${byDefault}, env: ${variableOf(name)}` : `env: ${variableOf(name)}`;
  return command.option(placeholder ? `${flagOf(name)} <${placeholder}>` : flagOf(name), `${description} (${origin})`);
}

/** A command that takes --db and --json. */
export function subcommand(parent: Command, usage: string, description: string, ...examples: string[]): Command {
  const command = withExamples(parent.command(usage).description(description), ...examples);
  return withSetting(command, 'db').option('--json', 'Print the result as JSON');
}

/** Lets commander report a bad value with the name of its flag. */
export function parsedBy<Value>(parse: Parse<Value>): (text: string) => Value {
  return (text) => {
    try {
      return parse(text);
    } catch (error) {
      throw new InvalidArgumentError((error as Error).message);
    }
  };
}

export function operatorActor(command: string): Actor {
  return { name: 'operator', operation: `ucs ${command}` };
}

export function requireSomeChange(changes: object): void {
  if (Object.values(changes).every((value) => value === undefined))
    throw new UsageError('Name something to change. See --help.');
}

export async function warnOfInsecureDatabase(location: string, subject?: string): Promise<void> {
  const warning = await databaseWarning(location, subject);
  if (warning) printToStderr(`warning: ${warning}`);
}

/** Only a command that adds something creates the store, so that a mistyped --db leaves no file behind. */
export async function withStore<Result>(
  options: StoreOptions & { readonly create?: boolean; readonly mustExist?: boolean },
  work: (store: Store) => Promise<Result>,
): Promise<Result> {
  const location = resolveSetting('db', options, process.env);
  const absent = !options.create && !isDatabaseUrl(location) && !existsSync(location);
  if (absent && options.mustExist) throw new Error(`There is no store at ${location}.`);
  if (absent) printToStderr(`There is no store at ${location} yet.`);
  await warnOfInsecureDatabase(location);
  const store = await Store.open(absent ? IN_MEMORY : location, options);
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}

/** The handlers stay in place, since Ctrl-C under npm arrives twice: from the terminal and from npm. */
export function waitForStopSignal(): Promise<NodeJS.Signals> {
  return new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));
}
