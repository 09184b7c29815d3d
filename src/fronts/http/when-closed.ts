import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

const closings = new WeakMap<ServerResponse, Promise<void>>();
const pendingRepliesBySocket = new WeakMap<Socket, Set<() => void>>();

/** Resolves once a reply has left or its connection has closed. The first call must come as the request arrives. */
export function whenClosed(response: ServerResponse): Promise<void> {
  let closing = closings.get(response);
  if (!closing) closings.set(response, (closing = watch(response, response.req.socket)));
  return closing;
}

/** Watches the socket too: Node emits no close for a pipelined reply that was still queued when the connection dropped. */
function watch(response: ServerResponse, socket: Socket): Promise<void> {
  const waiting = pendingRepliesBySocket.get(socket) ?? new Set();
  if (!pendingRepliesBySocket.has(socket))
    pendingRepliesBySocket.set(
      socket.on('close', () => waiting.forEach((release) => release())),
      waiting,
    );
  return new Promise((resolve) => {
    const release = (): void => {
      waiting.delete(release);
      resolve();
    };
    waiting.add(release);
    response.on('close', release);
  });
}
