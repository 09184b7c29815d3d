import cluster from 'node:cluster';
import type { Logger } from 'pino';
import { transportCredentials } from '../auth/http-credentials.js';
import { Gate } from '../console/gate.js';
import { consoleRoutes } from '../console/routes.js';
import { endpointAt } from '../contract/endpoint.js';
import { Listener } from '../http/listener.js';
import { requestHandler } from '../http/request-handler.js';
import { createRoutes } from '../http/routes.js';
import { AutodiscoverService } from '../service/autodiscover-service.js';
import { CallHistory } from '../service/call-history.js';
import { Calls } from '../service/calls.js';
import type { Hooks } from '../service/hooks.js';
import { JsonService } from '../service/json-service.js';
import { Pipeline } from '../service/pipeline.js';
import { ReplyCache } from '../service/reply-cache.js';
import { SoapService } from '../service/soap-service.js';
import type { Settings } from '../settings/schema.js';
import { Store } from '../store/store.js';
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

/** Longer than a wait for a lock. A database that says nothing for so long is taken for lost. */
const STATEMENT_MS = 8000;

function once<Result>(make: () => Result): () => Result {
  let made: Result | undefined;
  return () => (made ??= make());
}

/** Puts the store, the service and the listener of one process together. */
export function launch(settings: Settings, log: Logger, hooks: Hooks = {}): Promise<RunningServer> {
  return Teardown.building(async (teardown) => {
    const tls = transportSecurity(settings);
    const store = await Store.open(settings.db, { connections: settings.dbConnections, statementMs: STATEMENT_MS });
    teardown.add(() => store.close());

    const prometheus = settings.metricsPort === undefined ? undefined : await import('./metrics.js');
    const metrics = prometheus && new prometheus.Metrics();
    const metricsListener = cluster.isWorker ? undefined : await prometheus?.serveMetrics(settings, log, metrics);
    teardown.add(() => metricsListener?.close(0));

    const calls = new Calls(store, settings, hooks);
    const cache = new ReplyCache(settings.replyCacheBytes);
    const options = { maxDepth: settings.maxDepth, keepBodies: settings.keepBodies && settings.console === 'on' };
    const service = once(async () => new SoapService(calls, await Pipeline.load(settings.strict, cache), log, options));
    // Strict mode is for code that will meet Exchange, which has no JSON.
    const json = once(async () => new JsonService(calls, await Pipeline.load(false, cache), options));
    const autodiscover = new AutodiscoverService(calls, log, settings);
    const history = settings.console === 'on' ? new CallHistory(calls, log) : undefined;
    teardown.add(() => history?.close());
    const routes = new Map([
      ...createRoutes(
        { service, json, autodiscover, ntlm: calls.ntlm, isStoreReady: () => store.readiness.check(), hooks },
        settings,
      ),
      ...(history ? consoleRoutes(new Gate(calls, settings), { service, json, history }) : []),
    ]);
    const handler = requestHandler(routes, {
      log,
      behindProxy: settings.behindProxy,
      ntlm: settings.ntlm,
      observe(record, request, reply) {
        metrics?.observe(record);
        history?.observe(record, reply, () => transportCredentials(request));
      },
    });
    const listener = await Listener.open(handler, { ...settings, tls, log });
    teardown.add(() => listener.close(settings.shutdownSeconds * 1000));
    teardown.add(() => calls.waiting.close());

    const metricsUrl = metricsListener && `${metricsListener.origin}/metrics`;
    return { url: endpointAt(listener.origin), metricsUrl, store, ready: service, close: () => teardown.run() };
  });
}
