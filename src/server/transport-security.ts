import { readFileSync } from 'node:fs';
import { BlockList, isIP } from 'node:net';
import { createSecureContext } from 'node:tls';
import type { ListenOptions } from '../http/listener.js';
import type { Settings } from '../settings/schema.js';
import { UsageError } from '../settings/values.js';

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

function isLoopback(host: string): boolean {
  const family = isIP(host);
  return family === 0 ? host.toLowerCase() === 'localhost' : LOOPBACK.check(host, family === 6 ? 'ipv6' : 'ipv4');
}

/** The certificate to serve with, if any. Refuses settings under which passwords would cross a network in the clear. */
export function transportSecurity({ host, tlsCert, tlsKey, behindProxy }: Settings): ListenOptions['tls'] {
  if (tlsCert !== undefined && tlsKey !== undefined) return loadCertificate(tlsCert, tlsKey);
  if (tlsCert !== undefined || tlsKey !== undefined) throw new UsageError('TLS needs both --tls-cert and --tls-key.');
  if (behindProxy || isLoopback(host)) return undefined;
  throw new UsageError(
    `Refusing to listen on ${host} without TLS: every call carries a password or token, which would cross the ` +
      'network in the clear. Give --tls-cert and --tls-key, or --behind-proxy if a reverse proxy ends TLS.',
  );
}

function loadCertificate(certPath: string, keyPath: string): ListenOptions['tls'] {
  try {
    const tls = { cert: readFileSync(certPath), key: readFileSync(keyPath) };
    createSecureContext(tls);
    return tls;
  } catch (error) {
    throw new Error(`Cannot serve TLS with ${certPath} and ${keyPath}: ${(error as Error).message}.`, { cause: error });
  }
}
