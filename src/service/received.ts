import type { IncomingHttpHeaders } from 'node:http';
import type { Credential } from '../auth/credential.js';
import type { Reply } from '../soap/reply.js';
import type { CallRecord } from './call-record.js';
import type { Connection } from './waiting-room.js';

/** A call as it has arrived. */
export interface Received {
  readonly body: Buffer;
  readonly headers: IncomingHttpHeaders;
  /** Those that came outside the body. */
  readonly credentials: readonly Credential[];
  readonly record: CallRecord;
  readonly connection: Connection;
  /** Sends a part of the reply at once. The reply that is returned in the end is then its last part. */
  readonly sendPart: (part: Reply) => Promise<void>;
}
