import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';

// A body of many megabytes cannot arrive over a slow link in the time that a request has. It is held to a rate instead.

const MIN_BYTES_PER_PERIOD = 2 ** 18;

const pacedRequests = new WeakMap<Socket, IncomingMessage>();
const discardedRequests = new WeakSet<IncomingMessage>();

/** Lets the body take any time, as long as a quarter of a MiB arrives in each period of `seconds`. */
export function allowSlowBody(request: IncomingMessage, seconds: number): void {
  const { socket } = request;
  if (request.complete || isSlowBodyArriving(socket)) return;
  pacedRequests.set(socket, request);
  let read = socket.bytesRead;
  const timer = setInterval(() => {
    if (request.complete || socket.destroyed) clearInterval(timer);
    else if (socket.bytesRead - read < MIN_BYTES_PER_PERIOD) socket.destroy();
    read = socket.bytesRead;
  }, seconds * 1000).unref();
  request.once('close', () => {
    clearInterval(timer);
    if (pacedRequests.get(socket) === request) pacedRequests.delete(socket);
  });
}

export function isSlowBodyArriving(socket: Socket): boolean {
  return pacedRequests.get(socket)?.complete === false;
}

/**
 * Reads and drops the rest of a refused body, so that its connection stays open for the next attempt. Many clients read
 * no reply until they have sent all, and NTLM's handshake must keep to one connection.
 */
export function discardBody(request: IncomingMessage, maxBytes: number, seconds: number): void {
  let size = 0;
  discardedRequests.add(request);
  allowSlowBody(request, seconds);
  request.on('data', ({ length }: Buffer) => {
    if ((size += length) > maxBytes) request.socket.destroy();
  });
}

export function isBodyDiscarded(request: IncomingMessage): boolean {
  return discardedRequests.has(request);
}
