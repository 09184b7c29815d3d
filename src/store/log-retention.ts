import type { Sql } from './engines/engine.js';

// How long the versions of a mailbox or of a directory are kept, and so how long a client can stay away.

/** A log keeps at least so many versions, and all of the last so many days. */
const VERSIONS_KEPT = 2000;
const DAYS_KEPT = 100;
/** It is cut back at every hundredth version, by at most this many, so that no write takes long. */
const MAX_VERSIONS_CUT = 1000;

export interface VersionLog {
  /** A table with the columns `version` and `logged_at`, and a WHERE clause whose one parameter is `ownerId`. */
  readonly rows: string;
  readonly ownerId: string;
  readonly latestVersion: number;
  readonly historyDays: number;
}

export function isTimeToCutBack(version: number): boolean {
  return version % 100 === 0 && version > VERSIONS_KEPT;
}

/** The versions before this one may go. Undefined if there are none. */
export async function firstVersionToKeep(sql: Sql, log: VersionLog): Promise<number | undefined> {
  const select = `
    SELECT min(version) AS first, max(version) AS last FROM (
      SELECT version, logged_at FROM ${log.rows} AND version <= ? ORDER BY version LIMIT ${MAX_VERSIONS_CUT}
    ) AS oldest WHERE logged_at < ?`;
  // A restore finds in the log what has been added, so the log reaches as far back as the history.
  const cutoff = Date.now() - Math.max(DAYS_KEPT, log.historyDays) * 86_400_000;
  const old = await sql.get<Record<'first' | 'last', number | null>>(
    select,
    log.ownerId,
    log.latestVersion - VERSIONS_KEPT,
    cutoff,
  );
  // The last of the old versions stays: it was the current one until the next.
  return old?.last === old?.first ? undefined : (old?.last ?? undefined);
}
