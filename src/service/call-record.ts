/** What is known of a call so far. It never holds a credential. */
export interface CallRecord {
  readonly requestId: string;
  /** The caller's network address. */
  readonly source: string;
  operation?: string;
  caller?: string;
  mailbox?: string;
  /** The operation's arguments, which stay out of the log. */
  request?: unknown;
  responseCode?: string;
  /** The HTTP status. A call whose connection dropped has none. */
  status?: number;
  cached?: boolean;
  ms?: number;
}
