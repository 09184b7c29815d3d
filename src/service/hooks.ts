import type { ResponseMessageType } from '../contract/types.generated.js';
import type { CallRecord } from './call-record.js';

/** The caller has left, or is to be left without a reply. */
export class ConnectionDropped extends Error {}

/** Ways into a server for the program that embeds it. No request can reach them. */
export interface Hooks {
  /** Sees each call as it arrives. The record fills in as the call goes on. */
  onCall?(record: CallRecord): void;
  /** Stands around the operation of each call that has passed every check. */
  intercept?(record: CallRecord, carryOut: () => Promise<ResponseMessageType>): Promise<ResponseMessageType>;
}
