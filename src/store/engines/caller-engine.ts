import { CallAborted } from '../errors.js';
import type { Caller, Dialect, Engine, Listener, SharedEngine, Sql, SqlValue, Work } from './engine.js';

/** Fails at the first statement after its caller has gone. */
class AbortableSql implements Sql {
  constructor(
    private readonly sql: Sql,
    private readonly caller: Caller,
  ) {}

  all<Row>(statement: string, ...parameters: SqlValue[]): Promise<Row[]> {
    return this.caller.isAborted() ? Promise.reject(new CallAborted()) : this.sql.all(statement, ...parameters);
  }

  get<Row>(statement: string, ...parameters: SqlValue[]): Promise<Row | undefined> {
    return this.caller.isAborted() ? Promise.reject(new CallAborted()) : this.sql.get(statement, ...parameters);
  }

  run(statement: string, ...parameters: SqlValue[]): Promise<number> {
    return this.caller.isAborted() ? Promise.reject(new CallAborted()) : this.sql.run(statement, ...parameters);
  }

  send(statement: string, ...parameters: SqlValue[]): Promise<void> {
    return this.caller.isAborted() ? Promise.reject(new CallAborted()) : this.sql.send(statement, ...parameters);
  }

  async *batches<Row>(statement: string): AsyncIterable<Row[]> {
    for await (const rows of this.sql.batches<Row>(statement)) {
      if (this.caller.isAborted()) throw new CallAborted();
      yield rows;
    }
  }

  signal(...keys: string[]): Promise<void> {
    return this.sql.signal(...keys);
  }
}

/**
 * An engine as one call uses it: within its caller's share of the connections, and only while the caller is there. A
 * write that has begun runs to its end.
 */
export class CallerEngine implements Engine {
  readonly dialect: Dialect;
  readonly query: Engine['query'] = {
    all: (statement, ...parameters) => this.engine.select((sql) => sql.all(statement, ...parameters), this.caller),
    get: (statement, ...parameters) => this.engine.select((sql) => sql.get(statement, ...parameters), this.caller),
  };

  constructor(
    private readonly engine: SharedEngine,
    private readonly caller: Caller,
  ) {
    this.dialect = engine.dialect;
  }

  read<Result>(work: Work<Result>): Promise<Result> {
    return this.engine.read((sql) => work(new AbortableSql(sql, this.caller)), this.caller);
  }

  write<Result>(work: Work<Result>, mailboxId?: string, caller = this.caller): Promise<Result> {
    this.caller.onWrite?.();
    return this.engine.write(work, mailboxId, caller);
  }

  writeDirectory<Result>(work: Work<Result>): Promise<Result> {
    this.caller.onWrite?.();
    return this.engine.writeDirectory(work, this.caller);
  }

  listen(listener: Listener): Promise<() => void> {
    return this.engine.listen(listener);
  }

  emptyLog(): Promise<void> {
    return this.engine.emptyLog();
  }

  checkIntegrity(): Promise<string[]> {
    return this.engine.checkIntegrity();
  }

  close(): Promise<void> {
    return Promise.reject(new Error('A call cannot close the store.'));
  }
}
