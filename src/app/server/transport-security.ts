import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import type { ListenOptions } from '../../fronts/http/listener.js';
import type { Settings } from '../settings/schema.js';
import { isLoopback, UsageError } from '../settings/values.js';

/** The certificate to serve with, if any. Refuses settings under which passwords would cross a network in the clear. */
export function transportSecurity({ host, tlsCert, tlsKey, tlsClientCa, behindProxy }: Settings): ListenOptions['tls'] {
  if (tlsCert !== undefined && tlsKey !== undefined) return loadCertificate(tlsCert, tlsKey, tlsClientCa);
  if ((tlsCert ?? tlsKey ?? tlsClientCa) !== undefined)
    throw new UsageError('TLS needs both --tls-cert and --tls-key.');
  if (behindProxy || isLoopback(host)) return undefined;
  throw new UsageError(
    `Refusing to listen on ${host} without TLS: every call carries a password or token, which would cross the ` +
      'network in the clear. Give --tls-cert and --tls-key, or --behind-proxy if a reverse proxy ends TLS.',
  );
}

function loadCertificate(certPath: string, keyPath: string, caPath?: string): ListenOptions['tls'] {
  try {
    const tls = { cert: readFileSync(certPath), key: readFileSync(keyPath) };
    createSecureContext(tls);
    // Node takes any bytes for a CA, and would then refuse every client in silence.
    const ca = caPath === undefined ? undefined : readFileSync(caPath);
    if (ca) new X509Certificate(ca);
    return { ...tls, ca };
  } catch (error) {
    throw new Error(
      `Cannot serve TLS with ${[certPath, keyPath, caPath].filter(Boolean).join(', ')}: ${(error as Error).message}.`,
      { cause: error },
    );
  }
}
