import { isPostgresUrl } from '../../store/engines/open.js';
import type { PostgresTransport } from '../../store/engines/postgres-transport.js';
import { isLoopback } from '../settings/values.js';

const RISKS = {
  off: 'is reached without TLS, so anyone on the network can read and change what is sent',
  unverified: 'its identity is not verified, so another machine can pose as it',
};

/** A warning for a database that is reached over a network without verified TLS. It quotes nothing of the URL. */
export async function databaseWarning(location: string, subject = 'The database'): Promise<string | undefined> {
  const transport = await transportOf(location);
  if (!transport || transport.tls === 'verified') return undefined;
  if (transport.host.startsWith('/') || isLoopback(transport.host)) return undefined;
  const remedy =
    transport.tls === 'unverified' && process.env.NODE_TLS_REJECT_UNAUTHORIZED === '0'
      ? 'Unset NODE_TLS_REJECT_UNAUTHORIZED, and put'
      : 'Put';
  return `${subject} is not on loopback and ${RISKS[transport.tls]}. ${remedy} sslmode=verify-full in its URL, with sslrootcert=FILE for a private CA.`;
}

async function transportOf(location: string): Promise<PostgresTransport | undefined> {
  if (!isPostgresUrl(location)) return undefined;
  // Loaded here, so that a SQLite store starts without the driver.
  const { postgresTransport } = await import('../../store/engines/postgres-transport.js');
  try {
    return postgresTransport(location);
  } catch {
    // Opening the store fails for the same cause, and reports it.
    return undefined;
  }
}
