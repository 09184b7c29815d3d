import { randomUUID } from 'node:crypto';
import type { Logger } from 'pino';
import { Refusal } from '../../domain/refusal.js';
import { CallAborted, Unavailable } from '../../store/errors.js';
import type { CallHistory, HistoryDetails } from './call-history.js';
import type { CallRecord } from './call-record.js';
import type { CallOrigin } from './call-request.js';

/** What a front adds to the record of a request. */
export interface RequestOutcome extends HistoryDetails {
  /** Extra fields for the log line. They must not hold free text from the caller. */
  readonly logFields?: Readonly<Record<string, string | undefined>>;
  /** True for a request such as a health check, which is logged only at the level `debug`. */
  readonly isRoutine?: boolean;
}

/** Puts each request in the log, the metrics and the call history. */
export class CallRecorder {
  constructor(
    private readonly log: Logger,
    private readonly history: CallHistory | undefined,
    private readonly onEnd?: (record: CallRecord) => void,
  ) {}

  begin({ source, protocol, operation }: Partial<CallOrigin> & { source: string }): CallRecord {
    const record = { requestId: randomUUID(), source, startedAt: performance.now() };
    return protocol === undefined ? record : { ...record, protocol, operation };
  }

  /**
   * Turns any error into the refusal that the caller is shown. An internal failure is logged, and the caller gets only
   * the request id.
   */
  refusalFor(error: unknown, record: CallRecord): Refusal {
    if (error instanceof CallAborted) {
      record.wasDropped = true;
      return new Refusal('unavailable', 'The call was abandoned, since its caller had left.');
    }
    const refusal = error instanceof Refusal ? error : this.logFailure(error, record);
    record.responseCode = refusal.code;
    record.cause = refusal.message;
    record.refusedField = refusal.field;
    return refusal;
  }

  end(record: CallRecord, outcome: RequestOutcome): void {
    const ms = (record.ms = Math.round((performance.now() - record.startedAt) * 100) / 100);
    const { requestId, source, operation, unservedOperation, caller, mailbox, responseCode, cached, status } = record;
    this.log[outcome.isRoutine ? 'debug' : 'info'](
      {
        requestId,
        source,
        ...outcome.logFields,
        operation,
        unservedOperation,
        caller,
        mailbox,
        responseCode,
        cached,
        status,
        ms,
      },
      record.wasDropped ? 'connection dropped' : 'request',
    );
    this.onEnd?.(record);
    this.history?.observe(record, outcome);
  }

  private logFailure(error: unknown, { requestId }: CallRecord): Refusal {
    this.log.error({ requestId, err: error }, 'call failed');
    return error instanceof Unavailable
      ? new Refusal('unavailable', `The server cannot answer just now. Try again. Its log has the id ${requestId}.`)
      : new Refusal('internal', `The server failed. Its log has the id ${requestId}.`);
  }
}
