import { escapeXml } from '../../xml/escape.js';
import type { Credential } from '../auth/credential.js';

export const HIDDEN = '[hidden]';

function secretsOf(credential: Credential): string[] {
  if (credential.kind === 'password') return [credential.password];
  if (credential.kind === 'token') return [credential.token];
  return credential.kind === 'digest' ? [credential.response] : [];
}

/** Takes a call's own secrets out of a text, as they are written bare, in XML and in JSON. */
export function hideSecrets(text: string, credentials: readonly Credential[]): string {
  return credentials
    .flatMap(secretsOf)
    .flatMap((secret) => [secret, secret.trim()])
    .flatMap((secret) => (secret ? [secret, escapeXml(secret), JSON.stringify(secret).slice(1, -1)] : []))
    .reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text);
}
