// What the page and the server say to each other, beyond the operations. The page imports these types.
import type { Skipped } from '../contacts/transfer/portable-list.js';
import type { Outcome as ImportOutcome } from '../migration/outcome.js';

export type { Effect, Preview } from '../contacts/effect.js';
export type { ExportFormat } from '../formats/write.js';
export type { JsonError } from '../json/errors.js';
export type { ManagedUser, TenantOverview } from '../store/console/administration.js';
export type { PastCall } from '../store/console/past-calls.js';
export type { DistributionList, DistributionListEdit } from '../store/directory/distribution-lists.js';
export type { ImportOutcome, Skipped };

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

export interface Imported {
  /** One for each list of the caller's in the file. */
  readonly outcomes: readonly ImportOutcome[];
  /** What else the file holds. */
  readonly skipped: readonly Skipped[];
}

export interface Exported {
  readonly text: string;
  readonly leftOut: readonly Skipped[];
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
