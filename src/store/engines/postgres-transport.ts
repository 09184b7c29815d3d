import type { ConnectionOptions } from 'node:tls';
import { Client } from 'pg';

export interface PostgresTransport {
  /** A name, an address, or the folder of a Unix socket. */
  readonly host: string;
  /** `verified` means that both the certificate's chain and its host name are checked. */
  readonly tls: 'off' | 'unverified' | 'verified';
}

/**
 * How the driver would connect, given the URL and the environment. The driver itself is asked, since its SSL modes
 * differ from libpq's and between its versions. Throws if it cannot use the URL. Nothing is sent.
 */
export function postgresTransport(url: string): PostgresTransport {
  const { host, ssl } = new Client(url) as { host: string; ssl: boolean | string | ConnectionOptions };
  if (!ssl) return { host, tls: 'off' };
  // The driver takes any other text, such as "false", for TLS options, and then throws where nothing can catch it.
  if (typeof ssl === 'string') throw new Error('the URL has an unknown value for ssl. Use sslmode instead');
  const options = ssl === true ? {} : ssl;
  const checksChain = options.rejectUnauthorized ?? process.env.NODE_TLS_REJECT_UNAUTHORIZED !== '0';
  return { host, tls: checksChain && !options.checkServerIdentity ? 'verified' : 'unverified' };
}
