import { endpointAt } from '../formats/contract/endpoint.js';
import type { ClientOptions } from './types.js';

export function authorizationOf({ user = '', password = '', token }: ClientOptions): string {
  return token === undefined ? `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}` : `Bearer ${token}`;
}

export function checkedUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.password)
    throw new TypeError('A url must be http or https, and hold no credentials.');
  return endpointAt(url.href);
}
