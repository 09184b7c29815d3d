/** What is known of a request so far. No credential can be read from it. */
export interface CallRecord {
  readonly requestId: string;
  /** The caller's network address. */
  readonly source: string;
  /** By `performance.now()`. */
  readonly startedAt: number;
  /** A request without one stays out of the call history: it is no call, or is the console's own. */
  protocol?: string;
  operation?: string;
  /** Whom a password was offered for. It stays out of the log, since it may be a password in the wrong field. */
  claimed?: string;
  caller?: string;
  mailbox?: string;
  /** The operation's arguments, which stay out of the log. */
  request?: unknown;
  /** `NoError`, or the code of the refusal. */
  responseCode?: string;
  /** Why it was refused, as the caller was told. */
  cause?: string;
  /** The request's text, if the server keeps bodies. */
  keptRequest?: string;
  /** Once the caller is known. A refusal quotes what it refuses, which may be a password in the wrong field. */
  hideSecrets?: (text: string) => string;
  /** The status of the reply, in a protocol that has one. */
  status?: number;
  /** The connection closed before there was a reply. */
  wasDropped?: boolean;
  cached?: boolean;
  ms?: number;
}
