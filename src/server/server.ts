import type { Logger } from 'pino';
import { endpointAt } from '../http/addressing.js';
import { Listener } from '../http/listener.js';
import { requestHandler } from '../http/request-handler.js';
import { createRoutes } from '../http/routes.js';
import type { Hooks } from '../service/hooks.js';
import { SoapService } from '../service/soap-service.js';
import type { Settings } from '../settings/schema.js';
import { Store } from '../store/store.js';
import { transportSecurity } from './transport-security.js';

export interface RunningServer {
  /** The SOAP endpoint, as a client on this machine reaches it. */
  readonly url: string;
  readonly store: Store;
  /** Loads the contract, which takes a process a moment the first time. Calls that come earlier wait for it. */
  ready(): Promise<unknown>;
  /** Finishes the calls under way, then closes the store. */
  close(): Promise<void>;
}

/** Puts the store, the service and the listener together. */
export async function launch(settings: Settings, log: Logger, hooks: Hooks = {}): Promise<RunningServer> {
  const tls = transportSecurity(settings);
  const store = await Store.open(settings.db);
  try {
    let loading: Promise<SoapService> | undefined;
    const service = (): Promise<SoapService> =>
      (loading ??= SoapService.create({ store, log, hooks, maxDepth: settings.maxDepth, strict: settings.strict }));
    const handler = requestHandler(createRoutes(service, settings, hooks), log);
    const listener = await Listener.open(handler, { host: settings.host, port: settings.port, tls, log });
    let closed: Promise<void> | undefined;
    return {
      url: endpointAt(listener.origin),
      store,
      ready: service,
      close: () => (closed ??= listener.close(settings.shutdownSeconds * 1000).then(() => store.close())),
    };
  } catch (error) {
    await store.close();
    throw error;
  }
}
