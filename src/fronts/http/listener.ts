import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse, STATUS_CODES } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import type { AddressInfo, Socket } from 'node:net';
import type { Logger } from 'pino';
import { Refusal } from '../../domain/refusal.js';
import { hostAndPort } from './addressing.js';
import type { RequestHandler } from './request-handler.js';
import { isSlowBodyArriving } from './slow-bodies.js';
import { whenClosed } from './when-closed.js';

export interface ListenOptions {
  readonly host: string;
  readonly port: number;
  readonly tls?: { readonly cert: Buffer; readonly key: Buffer; readonly ca?: Buffer };
  /** How long a request may take to arrive. */
  readonly requestSeconds?: number;
  /** How long a connection may sit unused, or leave a reply unread. */
  readonly idleSeconds?: number;
  readonly log: Logger;
}

const CLIENT_ERROR_STATUSES: Readonly<Record<string, number>> = {
  ERR_HTTP_REQUEST_TIMEOUT: 408,
  HPE_HEADER_OVERFLOW: 431,
};
const LOOPBACK_FOR_WILDCARD: Readonly<Record<string, string>> = { '0.0.0.0': '127.0.0.1', '::': '::1' };

/** A listening socket that can stop without cutting off the calls under way. */
export class Listener {
  private readonly server: Server;
  private readonly sockets = new Set<Socket>();
  private readonly inFlight = new Map<ServerResponse, Promise<unknown>>();

  private closing = false;

  private constructor(
    handle: RequestHandler,
    private readonly options: ListenOptions,
  ) {
    const { tls, requestSeconds = 30, idleSeconds = 60 } = options;
    const accept = (request: IncomingMessage, response: ServerResponse): void => {
      if (this.closing) response.setHeader('Connection', 'close');
      this.inFlight.set(response, this.serveRequest(handle, request, response, idleSeconds * 1000));
    };
    const requestTimeout = requestSeconds * 1000;
    const timeouts = {
      requestTimeout,
      headersTimeout: requestTimeout,
      keepAliveTimeout: idleSeconds * 1000,
      connectionsCheckingInterval: 1000,
    };
    // A client without a good certificate gets in, since it may have other credentials.
    const security = {
      ...tls,
      handshakeTimeout: requestTimeout,
      requestCert: tls?.ca !== undefined,
      rejectUnauthorized: false,
    };
    this.server = tls ? createTlsServer({ ...timeouts, ...security }, accept) : createServer(timeouts, accept);
    // By default Node sends 100 Continue before we can check whether the body is too large.
    this.server.on('checkContinue', accept);
    this.server.on('clientError', (error: NodeJS.ErrnoException, socket: Socket) => this.onClientError(error, socket));
    this.server.on('connection', (socket: Socket) => {
      this.sockets.add(socket.on('close', () => this.sockets.delete(socket)));
    });
  }

  static async open(handle: RequestHandler, options: ListenOptions): Promise<Listener> {
    const listener = new Listener(handle, options);
    await once(listener.server.listen({ port: options.port, host: options.host, backlog: 4096 }), 'listening').catch(
      (error: unknown) => {
        throw describeListenError(error, options);
      },
    );
    listener.server.on('error', (error) => options.log.error({ err: error }, 'cannot accept a connection'));
    return listener;
  }

  /** The origin at which a client on this machine reaches the listener. */
  get origin(): string {
    const { host, tls } = this.options;
    const { port } = this.server.address() as AddressInfo;
    return `${tls ? 'https' : 'http'}://${hostAndPort(LOOPBACK_FOR_WILDCARD[host] ?? host, port)}`;
  }

  /** Takes no new connection, and gives the calls under way `graceMs` to finish. */
  async close(graceMs: number): Promise<void> {
    this.closing = true;
    const closed = new Promise((resolve) => this.server.close(resolve));
    for (const response of this.inFlight.keys()) if (!response.headersSent) response.setHeader('Connection', 'close');

    let timer: NodeJS.Timeout | undefined;
    await Promise.race([this.drained(), new Promise((resolve) => (timer = setTimeout(resolve, graceMs)))]);
    clearTimeout(timer);
    for (const socket of this.sockets) socket.destroy();
    await closed;
  }

  /** Answers what is too slow or too broken to become a request. The error itself is not logged: it holds the bytes received. */
  private onClientError({ code = '' }: NodeJS.ErrnoException, socket: Socket): void {
    if (code === 'ERR_HTTP_REQUEST_TIMEOUT' && isSlowBodyArriving(socket)) return;
    const status = CLIENT_ERROR_STATUSES[code] ?? (code.startsWith('HPE_') ? 400 : undefined);
    const isAnswering = [...this.inFlight.keys()].some(
      (response) => response.socket === socket && response.headersSent,
    );
    if (status !== undefined && socket.writable && !isAnswering) {
      const requestId = randomUUID();
      this.options.log.info({ requestId, source: socket.remoteAddress, status, code }, 'request refused');
      socket.write(
        `HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}\r\nX-Request-Id: ${requestId}\r\nConnection: close\r\n\r\n`,
      );
    }
    socket.destroy();
  }

  /** Handles a request, and resolves once its reply has been sent or its connection has closed. */
  private async serveRequest(
    handle: RequestHandler,
    request: IncomingMessage,
    response: ServerResponse,
    idleMs: number,
  ): Promise<void> {
    const sent = whenClosed(response);
    try {
      await handle(request, response);
    } catch (error) {
      this.options.log.error({ requestId: response.getHeader('X-Request-Id'), err: error }, 'reply failed');
      response.destroy();
    }
    // A client that stops reading would otherwise hold its reply in our memory for good.
    if (!response.writableFinished) response.setTimeout(idleMs, () => response.destroy());
    await sent;
    this.inFlight.delete(response);
  }

  private async drained(): Promise<void> {
    while (this.inFlight.size > 0) await Promise.all(this.inFlight.values());
  }
}

function describeListenError(error: unknown, { host, port }: ListenOptions): unknown {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  if (code === 'EADDRINUSE') return new Refusal('conflict', `Port ${port} on ${host} is in use.`, { field: 'port' });
  if (syscall === 'listen' || syscall === 'getaddrinfo')
    return new Error(`Cannot listen on ${host}, port ${port}: ${message}.`);
  return error;
}
