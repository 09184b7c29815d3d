/** What is known of a request so far. No credential can be read from it. */
export interface CallRecord {
  readonly requestId: string;
  /** The caller's network address. */
  readonly source: string;
  /** By `performance.now()`. */
  readonly startedAt: number;
  /** Absent for a request that is not a call, or is the console's own. Those stay out of the call history. */
  protocol?: string;
  operation?: string;
  /** The name of an operation that a signed-in caller asked for, and that we do not serve. */
  unservedOperation?: string;
  /** The user name that came with a password. It is not logged, since it may be a password typed in the wrong field. */
  claimed?: string;
  caller?: string;
  mailbox?: string;
  /** The operation's arguments, which stay out of the log. */
  request?: unknown;
  /** `NoError`, or the code of the refusal. */
  responseCode?: string;
  /** Why it was refused, as the caller was told. */
  cause?: string;
  /** The argument at fault, if the refusal names one. */
  refusedField?: string;
  /** The request's text, if the server keeps bodies. */
  keptRequest?: string;
  /** Set once the caller is known. It is needed because a refusal may quote input that holds a password. */
  hideSecrets?: (text: string) => string;
  /** The status of the reply, in a protocol that has one. */
  status?: number;
  /** The connection closed before there was a reply. */
  wasDropped?: boolean;
  cached?: boolean;
  ms?: number;
}
