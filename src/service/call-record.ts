import type { Reply } from '../soap/reply.js';

/** What is known of a call so far. No credential can be read from it. */
export interface CallRecord {
  readonly requestId: string;
  /** The caller's network address. */
  readonly source: string;
  /** How it came. A request that is no call, or is the console's own, has none. */
  via?: 'SOAP' | 'JSON' | 'Autodiscover' | 'Try it';
  operation?: string;
  /** Whom a password was offered for. It stays out of the log, since it may be a password in the wrong field. */
  claimed?: string;
  caller?: string;
  mailbox?: string;
  /** The operation's arguments, which stay out of the log. */
  request?: unknown;
  responseCode?: string;
  /** Why it was refused, as the caller was told. */
  cause?: string;
  /** With --keep-bodies. */
  keptRequest?: string;
  /** Once the caller is known. A refusal quotes what it refuses, which may be a password in the wrong field. */
  hideSecrets?: (text: string) => string;
  /** The call's own reply, where the console sends that inside another. */
  relayed?: Reply;
  /** The HTTP status. A call whose connection dropped has none. */
  status?: number;
  cached?: boolean;
  ms?: number;
}
