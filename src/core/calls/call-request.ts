import type { ListVersion } from '../../domain/list/model.js';
import type { Credential } from '../auth/credential.js';
import type { CallRecord } from './call-record.js';

/** What a call asks for besides its operation. */
export interface CallContext {
  /** The mailbox to act on, once for each place in the request that names it. The default is the caller's own. */
  readonly actFor?: readonly string[];
  readonly culture?: string;
  /** A change is refused unless the list is at this version. */
  readonly ifVersion?: ListVersion;
}

/** How a call shows in the log, the metrics, the audit and the call history. */
export interface CallOrigin {
  readonly protocol: string;
  /** One of a fixed set, never the caller's own text: it is logged before sign-in, and becomes a label of the metrics. */
  readonly operation: string;
  /** The caller's network address. */
  readonly source: string;
}

/** A front that records whole requests with `Core.track` passes the record of the one that the call belongs to. */
export type CallRequest = (CallOrigin | { readonly record: CallRecord }) &
  CallContext & {
    readonly credentials: readonly Credential[];
    /** The size of the request, if the front keeps it in memory until the call ends. */
    readonly requestBytes?: number;
    /** Aborts when the caller leaves. With `isAborted` it is read only once the call waits, so a getter can make it. */
    readonly signal?: AbortSignal;
    /** A getter that says whether the caller has left. It is read before each statement, in place of `signal`. */
    readonly isAborted?: boolean;
  };

export { CallAborted } from '../../store/errors.js';
