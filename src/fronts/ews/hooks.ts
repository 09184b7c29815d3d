import type { CallRecord } from '../../core/calls/call-record.js';
import type { ResponseMessageType } from '../../formats/contract/types.generated.js';
import type { Reply } from '../../formats/soap/reply.js';

/** Callbacks for a program that embeds the server, such as the test server. No request can set them. */
export interface Hooks {
  /** Sees each call as it arrives. The record fills in as the call goes on. */
  onCall?(record: CallRecord): void;
  /** Wraps each call that has passed every check, cached or not. It can run the call, or give a response of its own. */
  intercept?(
    record: CallRecord,
    run: () => Promise<Reply>,
    respond: (response: ResponseMessageType) => Promise<Reply>,
  ): Promise<Reply>;
}
