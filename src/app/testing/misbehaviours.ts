import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { CallAborted } from '../../core/calls/call-request.js';
import type { ResponseCodeType, ResponseMessageType } from '../../formats/contract/types.generated.js';
import { Fault } from '../../formats/soap/fault.js';
import { parseWith } from './seed-schema.js';
import type { Misbehaviour } from './test-server.js';

const MESSAGE = 'The test server was told to answer so.';
const SENT_AS_FAULTS =
  /^Error(ServerBusy|InternalServer|SchemaValidation|IncorrectSchemaVersion|Impersonat|InvalidOperation)/;

const misbehaviourSchema = z
  .strictObject({
    operation: z.union([z.string(), z.array(z.string()).min(1)]).optional(),
    times: z.union([z.int().min(1), z.literal(Infinity)]).optional(),
    responseCode: z
      .string()
      .regex(/^Error\w+$/, 'expected a code such as ErrorItemNotFound')
      .optional(),
    fault: z.boolean().optional(),
    backOffMs: z.int().min(0).optional(),
    httpStatus: z.int().min(300).max(599).optional(),
    delayMs: z
      .number()
      .min(0)
      .max(2 ** 31 - 1)
      .optional(),
    drop: z.enum(['before-commit', 'after-commit']).optional(),
  })
  .refine(
    (given) => hasErrorResponse(given) || given.drop !== undefined || given.delayMs !== undefined,
    'It names nothing to go wrong',
  )
  .refine((given) => !(hasErrorResponse(given) && given.drop), 'A dropped connection has no answer')
  .refine(
    ({ fault, backOffMs, httpStatus }) => fault !== false || (backOffMs ?? httpStatus) === undefined,
    'backOffMs and httpStatus need a fault',
  )
  .refine(
    ({ backOffMs, responseCode = 'ErrorServerBusy' }) => backOffMs === undefined || responseCode === 'ErrorServerBusy',
    'backOffMs goes only with ErrorServerBusy',
  );

function hasErrorResponse({ responseCode, backOffMs, httpStatus }: Misbehaviour): boolean {
  return (responseCode ?? backOffMs ?? httpStatus) !== undefined;
}

/** What a test server has been told to do wrong. */
export class Misbehaviours {
  private pending: {
    readonly misbehaviour: Misbehaviour;
    readonly operations: readonly string[];
    remaining: number;
  }[] = [];
  private delays = new AbortController();

  constructor(private readonly served: ReadonlySet<string>) {}

  add(given: Misbehaviour): void {
    const misbehaviour = parseWith(misbehaviourSchema, given, 'The misbehaviour');
    const operations = [misbehaviour.operation ?? [...this.served]].flat();
    const unknown = operations.find((name) => !this.served.has(name));
    if (unknown !== undefined) throw new TypeError(`There is no operation ${unknown}.`);
    this.pending.push({ misbehaviour, operations, remaining: misbehaviour.times ?? 1 });
  }

  /** Also drops the calls that are being delayed, which must not land in the next test. */
  clear(): void {
    this.pending = [];
    this.delays.abort();
    this.delays = new AbortController();
  }

  async apply<Reply>(
    operation: string,
    run: () => Promise<Reply>,
    respond: (response: ResponseMessageType) => Promise<Reply>,
  ): Promise<Reply> {
    const entry = this.pending.find(({ operations, remaining: left }) => left > 0 && operations.includes(operation));
    if (!entry) return run();
    entry.remaining--;
    const { misbehaviour } = entry;
    if (misbehaviour.delayMs) await this.delay(misbehaviour.delayMs);
    if (hasErrorResponse(misbehaviour)) return respond(errorResponse(misbehaviour));
    if (misbehaviour.drop === undefined) return run();
    if (misbehaviour.drop === 'after-commit') await run();
    throw new CallAborted();
  }

  private async delay(ms: number): Promise<void> {
    // A signal of its own, or Node prints a warning once eleven calls wait on ours.
    await sleep(ms, undefined, { signal: AbortSignal.any([this.delays.signal]) }).catch(() => {
      throw new CallAborted();
    });
  }
}

function errorResponse({ responseCode, fault, backOffMs, httpStatus }: Misbehaviour): ResponseMessageType {
  const forStatus =
    httpStatus === 401 || httpStatus === 403 ? 'ErrorAccessDenied' : 'ErrorInternalServerTransientError';
  const code = (responseCode ?? (backOffMs === undefined ? forStatus : 'ErrorServerBusy')) as ResponseCodeType;
  if (httpStatus !== undefined || backOffMs !== undefined || (fault ?? SENT_AS_FAULTS.test(code))) {
    throw new Fault(code, MESSAGE, {
      httpStatus,
      field: code.startsWith('ErrorImpersonat') ? 'actFor' : undefined,
      retryAfterMs: backOffMs ?? (code === 'ErrorServerBusy' ? 1000 : undefined),
    });
  }
  return { ResponseClass: 'Error', MessageText: MESSAGE, ResponseCode: code, DescriptiveLinkKey: 0 };
}
