import cluster from 'node:cluster';
import type { Logger } from 'pino';
import { Core } from '../../core/core.js';
import { endpointAt } from '../../formats/contract/endpoint.js';
import { cardDavFront } from '../../fronts/carddav/carddav.js';
import { consoleFront } from '../../fronts/console/routes.js';
import { Ews } from '../../fronts/ews/ews.js';
import type { Hooks } from '../../fronts/ews/hooks.js';
import { healthRoutes } from '../../fronts/http/health-routes.js';
import { Listener } from '../../fronts/http/listener.js';
import { requestHandler } from '../../fronts/http/request-handler.js';
import { Router } from '../../fronts/http/router.js';
import { Store } from '../../store/store.js';
import type { Settings } from '../settings/schema.js';
import { startHistoryPurge } from './history-purge.js';
import { withStartAdvice } from './start-advice.js';
import { Teardown } from './teardown.js';
import { transportSecurity } from './transport-security.js';

export interface RunningServer {
  /** The SOAP endpoint, as a client on this machine reaches it. */
  readonly url: string;
  readonly metricsUrl?: string;
  readonly store: Store;
  /** Loads the contract, which takes a process a moment the first time. Calls that come earlier wait for it. */
  ready(): Promise<unknown>;
  /** Finishes the calls under way, then closes the store. */
  close(): Promise<void>;
}

/** A database that is silent for this long counts as unreachable. It must exceed the lock timeout. */
const STATEMENT_TIMEOUT_MS = 8000;

/** Puts the store, the core, the fronts and the listener of one process together. */
export function launch(
  settings: Settings,
  log: Logger,
  hooks: Hooks = {},
): Promise<RunningServer & { readonly core: Core }> {
  return Teardown.building(async (teardown) => {
    const tls = transportSecurity(settings);
    const store = await Store.open(settings.db, {
      connections: settings.dbConnections,
      lockWaitMs: settings.sqliteLockSeconds * 1000,
      statementMs: STATEMENT_TIMEOUT_MS,
    });
    teardown.add(() => store.close());
    teardown.add(startHistoryPurge(store, log));

    const prometheus = settings.metricsPort === undefined ? undefined : await import('./metrics.js');
    const metrics = prometheus && new prometheus.Metrics();
    const metricsListener = cluster.isWorker ? undefined : await prometheus?.serveMetrics(settings, log, metrics);
    teardown.add(() => metricsListener?.close(0));

    const hasConsole = settings.console === 'on';
    const core = new Core(store, {
      ...settings,
      keepsHistory: hasConsole,
      log,
      onEnd: (record) => metrics?.observe(record),
    });
    teardown.add(() => core.close());
    teardown.add(() => store.shortenLockWaits());

    const options = { ...settings, keepBodies: settings.keepBodies && hasConsole };
    const ews = new Ews(core, options, hooks);
    const ready = (): Promise<unknown> => ews.soapService();
    const health = healthRoutes(() => ready().then(() => core.isReady()));
    const cardDav = settings.carddav === 'on' ? [cardDavFront(core, options)] : [];
    const router = new Router(ews.soapFront(), [ews.jsonFront(), consoleFront(core, ews, options), ...cardDav], health);
    const listener = await Listener.open(requestHandler(core, router, settings), { ...settings, tls, log });
    teardown.add(() => listener.close(settings.shutdownSeconds * 1000));
    teardown.add(() => core.stopWaiting());

    const metricsUrl = metricsListener && `${metricsListener.origin}/metrics`;
    return { url: endpointAt(listener.origin), metricsUrl, store, core, ready, close: () => teardown.run() };
  }).catch((error: unknown) => {
    throw withStartAdvice(error);
  });
}
