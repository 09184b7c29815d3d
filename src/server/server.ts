import type { Logger } from 'pino';
import { endpointAt } from '../http/addressing.js';
import { Listener } from '../http/listener.js';
import { requestHandler } from '../http/request-handler.js';
import { createRoutes } from '../http/routes.js';
import { SoapService } from '../service/soap-service.js';
import type { Settings } from '../settings/schema.js';
import { Store } from '../store/store.js';
import { transportSecurity } from './transport-security.js';

export interface RunningServer {
  /** The SOAP endpoint, as a client on this machine reaches it. */
  readonly url: string;
  readonly store: Store;
  /** Finishes the calls under way, then closes the store. */
  close(): Promise<void>;
}

/** Puts the store, the service and the listener together. */
export async function launch(settings: Settings, log: Logger): Promise<RunningServer> {
  const tls = transportSecurity(settings);
  const store = await Store.open(settings.db);
  try {
    const service = await SoapService.create({ store, log, maxDepth: settings.maxDepth });
    const handler = requestHandler(createRoutes(service, settings), log);
    const listener = await Listener.open(handler, { host: settings.host, port: settings.port, tls, log });
    let closed: Promise<void> | undefined;
    return {
      url: endpointAt(listener.origin),
      store,
      close: () => (closed ??= listener.close(settings.shutdownSeconds * 1000).then(() => store.close())),
    };
  } catch (error) {
    await store.close();
    throw explained(error, settings);
  }
}

function explained(error: unknown, { host, port }: Settings): unknown {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  if (code === 'EADDRINUSE')
    return new Error(`Port ${port} on ${host} is in use. Choose another with --port or UCS_PORT.`);
  if (syscall === 'listen' || syscall === 'getaddrinfo')
    return new Error(`Cannot listen on ${host}, port ${port}: ${message}.`);
  return error;
}
