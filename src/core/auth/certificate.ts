import type { X509Certificate } from 'node:crypto';
import type { Socket } from 'node:net';
import { TLSSocket } from 'node:tls';
import type { Credential } from './credential.js';

/** The prefix keeps this apart from token digests: a certificate is public, and must not work as a token. */
export function certificateDigest({ fingerprint256 }: X509Certificate): string {
  return `certificate:${fingerprint256.replaceAll(':', '').toLowerCase()}`;
}

const certificateBySocket = new WeakMap<Socket, { digest: string; expiresAt: number } | null>();

/**
 * The client's certificate, if a trusted CA signed it. Its expiry is checked on each call, since a connection can
 * outlive it.
 */
export function presentedCertificate(socket: Socket): Credential | undefined {
  if (!(socket instanceof TLSSocket) || !socket.authorized) return undefined;
  let known = certificateBySocket.get(socket);
  if (known === undefined) {
    const certificate = socket.getPeerX509Certificate();
    known = certificate ? { digest: certificateDigest(certificate), expiresAt: Date.parse(certificate.validTo) } : null;
    certificateBySocket.set(socket, known);
  }
  return known && known.expiresAt > Date.now() ? { kind: 'certificate', ...known } : undefined;
}
