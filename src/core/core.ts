import type { Logger } from 'pino';
import type { Refusal } from '../domain/refusal.js';
import type { Store } from '../store/store.js';
import { Authenticator, type Identity } from './auth/authenticator.js';
import { BrowserSessions } from './auth/browser-sessions.js';
import type { Credential } from './auth/credential.js';
import { Digest } from './auth/digest.js';
import { Ntlm } from './auth/ntlm.js';
import { asAddress } from './auth/user-name.js';
import { Access } from './calls/access.js';
import { Admission, type AdmissionLimits } from './calls/admission.js';
import { CallHistory } from './calls/call-history.js';
import type { CallRecord } from './calls/call-record.js';
import { CallRecorder, type RequestOutcome } from './calls/call-recorder.js';
import { CallAborted, type CallRequest } from './calls/call-request.js';
import { Call } from './calls/call.js';
import { hideSecrets } from './calls/hide-secrets.js';
import type { Scope, Topic } from './calls/scope.js';
import { followTopics } from './calls/subscription.js';
import { WaitingCalls } from './calls/waiting-calls.js';

export interface CoreOptions extends AdmissionLimits {
  readonly ntlm: boolean;
  readonly digest: boolean;
  /** Whether to keep each user's recent calls. */
  readonly keepsHistory: boolean;
  readonly log: Logger;
  /** Sees each request once it has ended. */
  readonly onEnd?: (record: CallRecord) => void;
}

/** A call that was held up for longer, by a queue or by the sign-in throttle, has its credentials checked again. */
const REVALIDATE_AFTER_MS = 500;

/** The one way in for every protocol. It authenticates, admits and authorises each call, and puts it on record. */
export class Core {
  readonly ntlm: Ntlm | undefined;
  readonly digest: Digest | undefined;
  readonly sessions: BrowserSessions;
  private readonly authenticator: Authenticator;
  private readonly admission: Admission;
  private readonly waiting = new WaitingCalls();
  private readonly history: CallHistory | undefined;
  private readonly recorder: CallRecorder;

  constructor(
    private readonly store: Store,
    options: CoreOptions,
  ) {
    const { log, onEnd } = options;
    this.ntlm = options.ntlm ? new Ntlm(store) : undefined;
    this.digest = options.digest ? new Digest(store) : undefined;
    this.sessions = new BrowserSessions(store.sessions);
    this.authenticator = new Authenticator(store, this.ntlm, this.digest);
    this.admission = new Admission(options);
    this.history = options.keepsHistory
      ? new CallHistory(store.pastCalls, (credentials, record) => this.authenticate(credentials, record), log)
      : undefined;
    this.recorder = new CallRecorder(log, this.history, onEnd);
  }

  /**
   * Runs `work` for an authenticated caller. It throws only a Refusal that is fit to show, or CallAborted if the caller
   * has left.
   */
  async call<Result>(request: CallRequest, work: (call: Call) => Promise<Result> | Result): Promise<Result> {
    const openCall = this.beginCall(request);
    try {
      const { call, access } = await openCall.admit();
      const result = await work(call);
      // Checked after the last read, so that the result cannot hold a change made after the access was revoked.
      if (access.hasWaited) await access.revalidate();
      return result;
    } catch (error) {
      throw openCall.fail(error);
    } finally {
      openCall.end();
    }
  }

  /** Yields the changes of each topic until the signal aborts or the server stops. It throws when the access ends. */
  async *subscribe<Change>(request: CallRequest, topics: readonly Topic<Change>[]): AsyncGenerator<Change, void> {
    const openCall = this.beginCall(request);
    try {
      yield* followTopics((await openCall.admit()).call, topics);
    } catch (error) {
      if (!(error instanceof CallAborted)) throw openCall.fail(error);
    } finally {
      openCall.end();
    }
  }

  /** Puts a whole request on record, for a front whose requests can fail before they become calls, or are no calls. */
  async track(source: string, handle: (record: CallRecord) => Promise<RequestOutcome>): Promise<void> {
    const record = this.recorder.begin({ source });
    let outcome: RequestOutcome = {};
    try {
      outcome = await handle(record);
    } catch (error) {
      // No reply is known to have left. The front logs the cause.
      record.wasDropped = true;
      if (!(error instanceof CallAborted)) record.responseCode = 'ErrorInternalServerError';
      throw error;
    } finally {
      this.recorder.end(record, outcome);
    }
  }

  /** Finds out who is calling, and puts that on the record. It admits no call. */
  async authenticate(
    credentials: readonly Credential[],
    record: CallRecord,
    isAborted?: () => boolean,
  ): Promise<Identity> {
    const claimed = credentials.find((credential) => credential.kind === 'password')?.user;
    record.claimed = claimed && asAddress(claimed);
    const identity = await this.authenticator.authenticate(credentials, record.source, isAborted);
    record.caller = identity.account.address;
    record.hideSecrets = (text) => hideSecrets(text, credentials);
    return identity;
  }

  /** What the caller may be told of an error. It goes on the record, and a failure of our own goes to the log. */
  refusalFor(error: unknown, record: CallRecord): Refusal {
    return this.recorder.refusalFor(error, record);
  }

  /** Whether the store can serve. */
  isReady(): Promise<boolean> {
    return this.store.readiness.check();
  }

  /** Aborts every wait and subscription, so that a server can stop. */
  stopWaiting(): void {
    this.waiting.close();
  }

  /** Writes the rest of the call history. */
  async close(): Promise<void> {
    await this.history?.close();
  }

  /** The steps that calls and subscriptions share. */
  private beginCall(request: CallRequest): OpenCall {
    const { store, history, recorder } = this;
    const isTracked = 'record' in request;
    const record = isTracked ? request.record : recorder.begin(request);
    let release = (): void => undefined;
    let releaseRequest = release;
    const isAborted = (): boolean => request.isAborted ?? request.signal?.aborted === true;
    return {
      admit: async () => {
        const started = performance.now();
        let identity = await this.authenticate(request.credentials, record, isAborted);
        releaseRequest = this.admission.holdRequest(identity.account.id, request.requestBytes ?? 0);
        release = await this.admission.acquire(identity.account.id);
        if (isAborted()) throw new CallAborted();
        if (performance.now() - started > REVALIDATE_AFTER_MS) identity = await identity.revalidate();
        const access = new Access(store, identity);
        const { stamps } = identity;
        const waitFor: Scope['waitFor'] = async (source, seconds) => {
          // Waiting is no work, so it does not count against the calls under way.
          release();
          stamps?.discard();
          const result = await this.waiting.wait({ access, source, seconds, signal: request.signal });
          access.hasWaited ||= result !== 'aborted';
          return result;
        };
        const callersStore = store.forCaller({ id: identity.account.id, isAborted, onWrite: () => stamps?.discard() });
        const call = new Call({ store: callersStore, history, record, access, stamps, waitFor }, request);
        return { access, call: isTracked && !request.actFor ? call : await call.withContext(request) };
      },
      fail(error) {
        store.readiness.noteFailure(error);
        if (!(error instanceof CallAborted)) return recorder.refusalFor(error, record);
        record.wasDropped = true;
        return error;
      },
      end() {
        release();
        releaseRequest();
        if (record.operation !== undefined && !record.wasDropped) record.responseCode ??= 'NoError';
        if (!isTracked) recorder.end(record, { logFields: { protocol: record.protocol } });
      },
    };
  }
}

interface OpenCall {
  admit(): Promise<{ call: Call; access: Access }>;
  /** Returns the error to throw. */
  fail(error: unknown): Error;
  end(): void;
}
