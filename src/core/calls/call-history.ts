import type { Logger } from 'pino';
import { isSmtpAddress, mailboxKey } from '../../domain/address.js';
import { CALLS_KEPT, type PastCall, type PastCalls } from '../../store/past-calls.js';
import type { Identity } from '../auth/authenticator.js';
import type { Credential } from '../auth/credential.js';
import type { CallRecord } from './call-record.js';

const FLUSH_MS = 1000;
const MAX_CALLERS = 10_000;
const MAX_LENGTH = { address: 256, cause: 1000, body: 16_384 };
/** How many bytes of a reply are searched for secrets, before the reply is truncated. */
const MAX_REPLY_BYTES_SCANNED = 2 ** 17;

export interface HistoryDetails {
  readonly reply?: { readonly status: number; readonly body: Buffer };
  /** For a request that was refused before its credentials were read, so that it still shows in its caller's history. */
  readonly unreadCredentials?: () => Promise<Credential[]>;
}

type Reply = HistoryDetails['reply'];

function pastCall(record: CallRecord, reply: Reply): PastCall {
  const {
    requestId,
    source,
    protocol: via = '',
    operation,
    mailbox,
    responseCode,
    ms = 0,
    cause,
    keptRequest,
  } = record;
  const redactAndTruncate = (text: string | undefined, longest: number): string | undefined => {
    const clean = text && (record.hideSecrets?.(text) ?? text);
    // Copied, because a V8 string slice would keep the whole text in memory.
    return clean && clean.length > longest ? `${structuredClone(clean.slice(0, longest))}…` : clean;
  };
  const bodies = keptRequest !== undefined && {
    request: redactAndTruncate(keptRequest, MAX_LENGTH.body),
    reply: redactAndTruncate(reply?.body.toString('utf8', 0, MAX_REPLY_BYTES_SCANNED), MAX_LENGTH.body),
  };
  const status = reply?.status ?? record.status;
  const answered = status === undefined && !record.wasDropped ? true : undefined;
  const outcome = { responseCode, status, answered, ms, cause: redactAndTruncate(cause, MAX_LENGTH.cause) };
  return { at: Date.now(), requestId, source, via, operation, mailbox, ...outcome, ...bodies };
}

/** Each user's recent calls, for the console. They are gathered in memory, since a commit for each would cost as much as the call. */
export class CallHistory {
  private pending = new Map<string, PastCall[]>();
  private timer: NodeJS.Timeout | undefined;
  private flushed: Promise<void> = Promise.resolve();
  private closed = false;

  constructor(
    private readonly stored: PastCalls,
    private readonly authenticate: (credentials: readonly Credential[], record: CallRecord) => Promise<Identity>,
    private readonly log: Logger,
  ) {}

  /** Adds a finished call to its caller's history. A failed sign-in goes to the user whose name it gave. */
  observe(record: CallRecord, { reply, unreadCredentials }: HistoryDetails): void {
    if (record.protocol === undefined) return;
    const known = record.caller ?? record.claimed;
    if (known !== undefined) this.enqueue(known, record, reply);
    else
      unreadCredentials?.()
        .then(async (found) => {
          // Authenticating writes to the record, and the test server must still show the original.
          const late = { ...record };
          this.enqueue((await this.authenticate(found, late)).account.address, late, reply);
        })
        .catch(() => undefined);
  }

  /** A user's calls, newest first. Calls that another process answered appear within a second. */
  async of(mailboxId: string): Promise<PastCall[]> {
    await this.flush();
    return this.stored.of(mailboxId);
  }

  close(): Promise<void> {
    this.closed = true;
    return this.flush();
  }

  private enqueue(address: string, record: CallRecord, reply: Reply): void {
    const key = mailboxKey(address);
    const calls = this.pending.get(key) ?? [];
    // The name in a failed sign-in may be any text, and one that the store rejects would fail the whole batch.
    if (key.length > MAX_LENGTH.address || !isSmtpAddress(key)) return;
    if (this.closed || (calls.length === 0 && this.pending.size >= MAX_CALLERS)) return;
    if (calls.push(pastCall(record, reply)) > CALLS_KEPT) calls.shift();
    this.pending.set(key, calls);
    this.timer ??= setTimeout(() => void this.flush(), FLUSH_MS).unref();
  }

  /** Writes the pending calls. If that fails they are dropped, since the history must never fail a call. */
  private flush(): Promise<void> {
    return (this.flushed = this.flushed.then(async () => {
      const batch = this.pending;
      clearTimeout(this.timer);
      [this.pending, this.timer] = [new Map<string, PastCall[]>(), undefined];
      if (batch.size === 0) return;
      await this.stored.add(batch).catch((err: unknown) => this.log.debug({ err }, 'call history dropped'));
    }));
  }
}
