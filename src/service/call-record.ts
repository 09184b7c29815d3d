/** What is known of a call so far, for the log. It never holds a secret, or text that the caller chose freely. */
export interface CallRecord {
  readonly requestId: string;
  operation?: string;
  caller?: string;
  mailbox?: string;
  responseCode?: string;
}
