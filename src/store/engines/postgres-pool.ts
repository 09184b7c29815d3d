import { type ClientConfig, Pool, type PoolClient, types } from 'pg';
import { FairQueue } from '../../domain/fair-queue.js';
import { CallAborted, storeUnavailable, type Unavailable } from '../errors.js';
import { type Caller, NO_CALLER } from './engine.js';

const CONNECT_TIMEOUT_MS = 5000;

export type ConnectionUse = 'select' | 'transaction';

/** Must `release` the client before it settles. */
type ClientWork<Result> = (client: PoolClient) => Promise<Result>;

/** Shares the connections among callers, in turn. Work waits here and not in the driver's pool, where it would time out. */
export class PostgresPool {
  private readonly pool: Pool;
  private readonly connections: FairQueue;
  private readonly transactions: FairQueue;
  private lastConnectFailure: Unavailable | undefined;

  constructor(url: string, size: number) {
    this.pool = new Pool({
      connectionString: url,
      max: size,
      pipeline: true,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
      fallback_application_name: 'unified-contact-store',
      types: { getTypeParser: (oid): unknown => (oid === types.builtins.INT8 ? Number : types.getTypeParser(oid)) },
    });
    // A broken connection also fails its next query, which is where it is dealt with.
    this.pool.on('error', () => undefined).on('connect', (client) => client.on('error', () => undefined));
    this.connections = new FairQueue({ concurrency: size });
    this.transactions = new FairQueue({
      // One is left for single selects, such as those of authentication. Of two, each is needed for a caller.
      concurrency: size > 2 ? size - 1 : size,
      concurrencyPerKey: Math.max(1, Math.floor(size / 2)),
      exemptKey: NO_CALLER.id,
    });
  }

  get config(): ClientConfig {
    return this.pool.options;
  }

  run<Result>(use: ConnectionUse, caller: Caller, work: ClientWork<Result>): Promise<Result> {
    const earlierFailure = this.lastConnectFailure;
    const withClient = (): Promise<Result> =>
      this.connections.run(caller.id, async () => {
        if (caller.isAborted()) throw new CallAborted();
        // Otherwise, with the server out of reach, each piece of queued work would wait out a timeout in turn.
        const failure = this.lastConnectFailure;
        if (failure && failure !== earlierFailure && this.pool.idleCount === 0) throw failure;
        return work(await this.connect());
      });
    return use === 'select' ? withClient() : this.transactions.run(caller.id, withClient);
  }

  close(): Promise<void> {
    return this.pool.end();
  }

  private async connect(): Promise<PoolClient> {
    try {
      return await this.pool.connect();
    } catch (error) {
      throw (this.lastConnectFailure = storeUnavailable(error));
    }
  }
}
