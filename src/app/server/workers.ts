import cluster, { type Worker } from 'node:cluster';
import { once } from 'node:events';
import type { Logger } from 'pino';
import { IN_MEMORY } from '../../store/engines/sqlite-file.js';
import { Store } from '../../store/store.js';
import type { Settings } from '../settings/schema.js';
import { UsageError } from '../settings/values.js';
import { launch, type RunningServer } from './server.js';
import { Teardown } from './teardown.js';
import { transportSecurity } from './transport-security.js';

type Report = { readonly url: string } | { readonly failure: string };

const RESTART_PAUSE_MS = 500;

/** Runs this same command in several processes that share the port, and replaces any that dies. */
export function launchWorkers(settings: Settings, log: Logger): Promise<RunningServer> {
  return Teardown.building(async (teardown) => {
    if (settings.db === IN_MEMORY)
      throw new UsageError('Workers cannot share a store in memory. Name a file with --db.');
    // Bad settings and a bad store are reported once, here, and not by every worker.
    transportSecurity(settings);
    const store = await Store.open(settings.db);
    teardown.add(() => store.close());
    const metrics =
      settings.metricsPort === undefined ? undefined : await (await import('./metrics.js')).serveMetrics(settings, log);
    teardown.add(() => metrics?.close(0));

    const pool = new WorkerPool(log);
    teardown.add(() => pool.stop());
    const url = await pool.start(settings.workers);
    return {
      url,
      metricsUrl: metrics && `${metrics.origin}/metrics`,
      store,
      ready: () => Promise.resolve(),
      close: () => teardown.run(),
    };
  });
}

/** Runs the server in a worker process until `stopped` resolves, and reports its start to the primary. */
export async function runWorker(settings: Settings, log: Logger, stopped: Promise<unknown>): Promise<void> {
  const report = (message: Report): unknown => cluster.worker?.send(message);
  try {
    const server = await launch(settings, log);
    await server.ready();
    report({ url: server.url });
    await stopped;
    await server.close();
  } catch (error) {
    report({ failure: (error as Error).message });
    process.exitCode = 1;
  }
  cluster.worker?.disconnect();
}

class WorkerPool {
  private readonly workers = new Set<Worker>();
  private state: 'starting' | 'running' | 'stopping' = 'starting';

  constructor(private readonly log: Logger) {}

  async start(count: number): Promise<string> {
    const [url = ''] = await Promise.all(Array.from({ length: count }, () => this.fork()));
    this.state = 'running';
    return url;
  }

  async stop(): Promise<void> {
    this.state = 'stopping';
    for (const worker of this.workers) worker.process.kill('SIGTERM');
    await Promise.all([...this.workers].map((worker) => once(worker.process, 'exit')));
  }

  private fork(): Promise<string> {
    const worker = cluster.fork();
    this.workers.add(worker);
    return new Promise((resolve, reject) => {
      worker.on('error', reject).on('message', (report: Report | object) => {
        if ('url' in report) resolve(report.url);
        if ('failure' in report) reject(new Error(report.failure));
      });
      worker.on('exit', (code, signal) => {
        this.workers.delete(worker);
        reject(new Error('A worker ended before it was ready.'));
        if (this.state !== 'running') return;
        this.log.error({ worker: worker.process.pid, code, signal }, 'worker died');
        setTimeout(() => this.replace(), RESTART_PAUSE_MS);
      });
    });
  }

  private replace(): void {
    if (this.state !== 'running') return;
    this.fork().then(
      () => this.log.info('worker replaced'),
      (error: unknown) => this.log.error({ err: error }, 'worker did not start'),
    );
  }
}
