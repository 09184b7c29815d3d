import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { certificateDigest } from '../../../core/auth/certificate.js';
import { type StoreOptions, subcommand, withExamples, withStore } from '../command.js';
import { printResult } from '../output.js';
import { addListAndRevoke } from '../token-commands.js';

export function certCommand(program: Command): void {
  const example = 'ucs cert add bridge@example.com bridge.pem';
  const cert = withExamples(program.command('cert').description('Map client certificates to users'), example);
  subcommand(
    cert,
    'add <address> <file>',
    'Let a certificate, signed by the CA of --tls-client-ca, sign in as a user',
    example,
  ).action(add);
  addListAndRevoke(cert, 'certificate', (store) => store.certificates);
}

async function add(address: string, file: string, options: StoreOptions): Promise<void> {
  const certificate = readCertificate(file);
  const digest = certificateDigest(certificate);
  const id = digest.slice(-16);
  const name = certificate.subject.replaceAll('\n', ', ').slice(0, 256);
  await withStore(options, (store) => store.certificates.add(address, { id, digest, name }));
  printResult(options, { id }, [`The certificate ${id} (${name}) now signs in as ${address}.`]);
}

function readCertificate(file: string): X509Certificate {
  const bytes = readFileSync(file);
  try {
    return new X509Certificate(bytes);
  } catch (error) {
    throw new Error(`${file} is not a certificate in PEM or DER.`, { cause: error });
  }
}
