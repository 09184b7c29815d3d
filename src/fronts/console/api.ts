// What the page and the server say to each other, beyond the operations. The page imports these types.
export type { Effect, Preview } from '../../domain/effect.js';
export type { Skipped } from '../../domain/transfer/portable-list.js';
export type { ExportFormat } from '../../formats/files/write.js';
export type { JsonError } from '../../formats/json/errors.js';
export type { Outcome as ImportOutcome } from '../../core/transfer/outcome.js';
export type { Exported, Imported } from '../../core/transfer/own-transfers.js';
export type { ManagedUser, TenantOverview } from '../../store/directory/administration.js';
export type { PastCall } from '../../store/past-calls.js';
export type { DistributionList, DistributionListEdit } from '../../store/directory/distribution-lists.js';

export interface User {
  readonly address: string;
  readonly name: string | null;
  readonly isAdmin: boolean;
}

export interface Session {
  /** Null when nobody is signed in. */
  readonly user: User | null;
  /** The SOAP endpoint. */
  readonly endpoint: string;
  readonly keepsBodies: boolean;
}

export interface OperationSummary {
  readonly name: string;
  readonly summary: string;
  readonly topic: string;
}

export interface Example {
  readonly envelope: string;
  /** What the mailbox lacks, where the envelope has a stand-in for an id. */
  readonly lacking: readonly string[];
}

export interface Verdict {
  readonly problem?: { readonly line: number; readonly position: number; readonly reason: string };
}

export interface Sent {
  readonly status: number;
  readonly responseCode?: string;
  readonly cause?: string;
  readonly ms: number;
  readonly body: string;
}
