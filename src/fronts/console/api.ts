// The JSON of the console's own routes. The page imports these types.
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
  /** The kinds of item that the example needs and the mailbox lacks. The envelope has a placeholder for each. */
  readonly lacking: readonly string[];
}

export interface ValidationResult {
  readonly problem?: { readonly line: number; readonly position: number; readonly reason: string };
}

export interface SendResult {
  readonly status: number;
  readonly responseCode?: string;
  readonly cause?: string;
  readonly ms: number;
  readonly body: string;
}
