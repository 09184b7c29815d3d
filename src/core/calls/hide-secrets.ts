import { escapeXml } from '../../xml/escape.js';
import type { Credential } from '../auth/credential.js';

export const HIDDEN = '[hidden]';

/** Takes a call's own secrets out of a text, as they are written bare, in XML and in JSON. */
export function hideSecrets(text: string, credentials: readonly Credential[]): string {
  return credentials
    .flatMap((one) => (one.kind === 'password' ? one.password : one.kind === 'token' ? one.token : []))
    .flatMap((secret) => [secret, secret.trim()])
    .flatMap((secret) => (secret ? [secret, escapeXml(secret), JSON.stringify(secret).slice(1, -1)] : []))
    .reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text);
}
