import { DEFAULT_LOCK_WAIT_SECONDS } from '../../store/engines/engine.js';
import { MAX_NESTING_DEPTH } from '../../xml/document.js';
import { httpUrl, nonEmptyText, oneOf, onOrOff, type Parse, rateOrOff, UsageError, wholeNumber } from './values.js';

export interface Setting<Value> {
  /** What stands for the value in help. A switch has none. */
  readonly placeholder?: string;
  readonly parse: Parse<Value>;
  readonly default: Value;
  readonly description: string;
}

function valued<Value>(
  placeholder: string,
  parse: Parse<Value>,
  byDefault: NoInfer<Value>,
  description: string,
): Setting<Value> {
  return { placeholder, parse, default: byDefault, description };
}

function optional<Value>(placeholder: string, parse: Parse<Value>, description: string): Setting<Value | undefined> {
  return { placeholder, parse, default: undefined, description };
}

function toggle(description: string): Setting<boolean> {
  return { parse: onOrOff, default: false, description };
}

/** The one source of the flags, the UCS_* variables, the defaults and docs/settings.md. */
export const SETTINGS = {
  db: valued('store', nonEmptyText, './ucs.db', 'A SQLite file, or a postgres:// URL'),
  dbConnections: valued(
    'number',
    wholeNumber(1, 1000),
    10,
    'The most connections that a worker opens to PostgreSQL for its calls',
  ),
  sqliteLockSeconds: valued(
    'number',
    wholeNumber(1, 3600),
    DEFAULT_LOCK_WAIT_SECONDS,
    'How long a write to a SQLite file waits for another process, such as an import',
  ),
  workers: valued('number', wholeNumber(1, 256), 1, 'How many processes share the port'),
  host: valued(
    'address',
    nonEmptyText,
    '127.0.0.1',
    'The address to listen on. Off loopback it needs TLS or --behind-proxy',
  ),
  port: valued('number', wholeNumber(0, 65535), 8080, 'The port to listen on. 0 takes any that is free'),
  tlsCert: optional('file', nonEmptyText, 'The certificate chain to serve HTTPS with, in PEM'),
  tlsKey: optional('file', nonEmptyText, 'The private key of that certificate, in PEM'),
  tlsClientCa: optional(
    'file',
    nonEmptyText,
    'Ask clients for a certificate, and trust those signed by the CAs in this PEM file',
  ),
  behindProxy: toggle('A reverse proxy ends TLS: allow plain HTTP off loopback, and believe its X-Forwarded headers'),
  publicUrl: optional('url', httpUrl, 'The address that the WSDL names, in place of the one it was asked for at'),
  ntlm: toggle('Offer NTLMv2, which works only with the passwords of ucs app-password'),
  digest: toggle('Offer HTTP Digest, which works only with the passwords of ucs app-password'),
  strict: toggle('Refuse what Exchange lacks or requires, for tests of code that will meet a real one'),
  carddav: valued('on|off', oneOf('on', 'off'), 'on', 'Serve the address books over CardDAV, at /carddav/'),
  console: valued(
    'on|off',
    oneOf('on', 'off'),
    'on',
    "Serve the console at /, and keep each user's recent calls for it",
  ),
  keepBodies: toggle('Keep the requests and replies of those calls too, without their credentials'),
  maxRequestBytes: valued('number', wholeNumber(1024, 2 ** 26), 2 ** 20, 'The largest request, after decompression'),
  maxDepth: valued('number', wholeNumber(8, MAX_NESTING_DEPTH), 64, 'The deepest nesting of elements in a request'),
  rateLimit: valued(
    'number|off',
    rateOrOff,
    2000,
    'Calls a second for one caller on one worker. Twice as many may come at once',
  ),
  maxConcurrent: valued('number', wholeNumber(1, 100_000), 2000, 'Calls under way for one caller on one worker'),
  requestSeconds: valued('number', wholeNumber(1, 3600), 30, 'How long a request may take to arrive'),
  idleSeconds: valued(
    'number',
    wholeNumber(1, 3600),
    60,
    'How long a connection may sit unused, or leave a reply unread',
  ),
  replyCacheBytes: valued(
    'number',
    wholeNumber(0, 2 ** 40),
    2 ** 25,
    'The memory of a worker for encoded lists. 0 turns the cache off',
  ),
  metricsPort: optional('number', wholeNumber(0, 65535), 'Serve Prometheus metrics at /metrics on this port'),
  metricsHost: valued('address', nonEmptyText, '127.0.0.1', 'The address of that port. It asks for no credentials'),
  shutdownSeconds: valued('number', wholeNumber(0, 3600), 10, 'How long the calls under way may take after SIGTERM'),
  logLevel: valued(
    'level',
    oneOf('debug', 'info', 'warn', 'error', 'silent'),
    'info',
    'The least to log: debug, info, warn, error or silent',
  ),
  firstAccount: toggle('On a store with no users, create an administrator and print its password once'),
};

export type SettingName = keyof typeof SETTINGS;
export type Settings = { readonly [Name in SettingName]: (typeof SETTINGS)[Name]['default'] };

export const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[];

export function flagOf(name: SettingName): string {
  return `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

export function variableOf(name: SettingName): string {
  return `UCS_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
}

/** A flag outranks a variable, which outranks the default. An empty variable counts as unset. */
export function resolveSetting<Name extends SettingName>(
  name: Name,
  flags: Partial<Record<SettingName, string | number | boolean>>,
  environment: NodeJS.ProcessEnv,
): Settings[Name] {
  const setting = SETTINGS[name] as Setting<Settings[Name]>;
  const flag = flags[name];
  const variable = environment[variableOf(name)];
  if (flag === undefined && !variable) return setting.default;
  try {
    return setting.parse(String(flag ?? variable));
  } catch (error) {
    // The value is left out, since a URL may hold a password.
    const source = flag === undefined ? variableOf(name) : flagOf(name);
    throw new UsageError(`The value of ${source} is not valid. ${(error as Error).message}`, { cause: error });
  }
}

export function resolveSettings(flags: Parameters<typeof resolveSetting>[1], environment: NodeJS.ProcessEnv): Settings {
  return Object.fromEntries(SETTING_NAMES.map((name) => [name, resolveSetting(name, flags, environment)])) as Settings;
}
