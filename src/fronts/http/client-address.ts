import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';

/** The caller's network address. Behind a proxy it is the last forwarded one: the caller can write all the others. */
export function clientAddressOf({ headers, socket }: IncomingMessage, behindProxy: boolean): string {
  const last = behindProxy ? headers['x-forwarded-for']?.toString().split(',').at(-1)?.trim() : undefined;
  const forwarded = last?.replace(/^\[(.*)\](:\d+)?$|^([\d.]+):\d+$/, '$1$3');
  const address = forwarded !== undefined && isIP(forwarded) ? forwarded : (socket.remoteAddress ?? 'unknown');
  return address.replace(/^::ffff:(?=\d+\.)/, '');
}
