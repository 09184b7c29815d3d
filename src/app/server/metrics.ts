import cluster from 'node:cluster';
import type { Logger } from 'pino';
import { AggregatorRegistry, collectDefaultMetrics, Counter, Histogram, Registry } from 'prom-client';
import type { CallRecord } from '../../core/calls/call-record.js';
import { Listener } from '../../fronts/http/listener.js';
import type { Settings } from '../settings/schema.js';

const BUCKETS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5, 30];

/** Counts the calls of this process. No label names a user or a tenant. */
export class Metrics {
  readonly registry = new Registry();
  private readonly calls = new Counter({
    name: 'ucs_calls_total',
    help: 'Calls, by operation and outcome.',
    labelNames: ['operation', 'code', 'status'],
    registers: [this.registry],
  });
  private readonly seconds = new Histogram({
    name: 'ucs_call_duration_seconds',
    help: 'Time from the start of a request to its reply.',
    labelNames: ['operation'],
    buckets: BUCKETS,
    registers: [this.registry],
  });
  private readonly cached = new Counter({
    name: 'ucs_cached_replies_total',
    help: 'Replies sent from the cache.',
    registers: [this.registry],
  });

  constructor() {
    collectDefaultMetrics({ register: this.registry });
    if (cluster.isWorker) {
      // A sum would fall when a worker dies, which Prometheus would take for a reset of all.
      this.registry.setDefaultLabels({ worker: cluster.worker?.id });
      AggregatorRegistry.setRegistries([this.registry]);
      // The constructor installs the listener by which a worker sends its metrics to the primary.
      new AggregatorRegistry();
    }
  }

  observe({ operation = 'unknown', responseCode, status, wasDropped, cached, ms = 0 }: CallRecord): void {
    if (responseCode === undefined) return;
    this.calls.inc({ operation, code: responseCode, status: wasDropped ? 'dropped' : (status ?? '') });
    this.seconds.observe({ operation }, ms / 1000);
    if (cached) this.cached.inc();
  }
}

/** Serves /metrics on its own port: this process's metrics if `own` is given, and otherwise those of its workers. */
export function serveMetrics(
  { metricsHost, metricsPort = 0 }: Settings,
  log: Logger,
  own?: Metrics,
): Promise<Listener> {
  const workers = own ? undefined : new AggregatorRegistry();
  return Listener.open(
    async (request, response) => {
      const text =
        request.url?.split('?')[0] === '/metrics'
          ? await (own?.registry.metrics() ?? workers?.clusterMetrics())
          : undefined;
      response
        .writeHead(text === undefined ? 404 : 200, { 'Content-Type': Registry.PROMETHEUS_CONTENT_TYPE })
        .end(text);
    },
    { host: metricsHost, port: metricsPort, log },
  );
}
