import { mailboxKey } from '../domain/address.js';
import { randomId } from '../domain/ids.js';
import type { Engine, Sql, SqlValue } from './engines/engine.js';

/** Who makes a change, and by what means. */
export interface Actor {
  /** The caller's address, or `operator` for the command line. */
  readonly name: string;
  /** Absent for the command line. */
  readonly protocol?: string;
  readonly operation: string;
  readonly requestId?: string;
}

export interface AuditEntry {
  readonly time: string;
  readonly actor: string;
  /** The address of the user or distribution list that was changed. */
  readonly subject: string;
  readonly operation: string;
  readonly detail: string;
  readonly requestId: string | null;
}

export interface AuditFilter {
  readonly tenantId?: string;
  readonly subject?: string;
  readonly actor?: string;
  readonly limit: number;
}

const MAX_CHANGES_IN_SUMMARY = 5;

/** The `detail` of an audit entry: the first few changes, and a count of the rest. */
export function summary(changes: readonly string[]): string {
  const count = changes.length;
  const shown = changes.slice(0, MAX_CHANGES_IN_SUMMARY);
  return [...shown, ...(count > shown.length ? [`and ${count - shown.length} more`] : [])].join(', ');
}

const CLOCK_SET_BACK_MICROSECONDS = 1_000_000;
let lastMicroseconds = 0;

/** Strictly rising, so that one process's entries keep their order, unless the clock has been set back. */
function nextTime(): number {
  const now = Date.now() * 1000;
  const isRising = lastMicroseconds - now < CLOCK_SET_BACK_MICROSECONDS;
  return (lastMicroseconds = isRising ? Math.max(now, lastMicroseconds + 1) : now);
}

/** Part of the change's own transaction. An entry outlives the mailbox that it is about. */
export async function appendAudit(
  sql: Sql,
  tenantId: string,
  subject: string,
  actor: Actor,
  detail: string,
): Promise<void> {
  await sql.send(
    'INSERT INTO audit (tenant_id, at, id, actor, subject, operation, detail, request_id) VALUES (?, ?, ?, ?, ?, ?, ?, ?)',
    tenantId,
    nextTime(),
    randomId(),
    mailboxKey(actor.name),
    mailboxKey(subject),
    actor.operation,
    detail,
    actor.requestId ?? null,
  );
}

export class Audit {
  constructor(private readonly engine: Engine) {}

  /** The newest entries, oldest first. */
  async list({ tenantId, subject, actor, limit }: AuditFilter): Promise<AuditEntry[]> {
    const wanted = Object.entries({
      tenant_id: tenantId,
      subject: subject && mailboxKey(subject),
      actor: actor && mailboxKey(actor),
    });
    const given = wanted.filter((pair): pair is [string, string] => pair[1] !== undefined);
    const rows = await this.engine.query.all<Omit<AuditEntry, 'time'> & { at: number }>(
      `SELECT at, actor, subject, operation, detail, request_id AS "requestId" FROM audit
       WHERE ${given.map(([column]) => `${column} = ? AND `).join('')} at > 0 ORDER BY at DESC LIMIT ?`,
      ...given.map(([, value]): SqlValue => value),
      limit,
    );
    return rows.reverse().map(({ at, ...entry }) => ({ time: new Date(at / 1000).toISOString(), ...entry }));
  }

  /** Deletes older entries in small batches, so that other writers are not blocked. Resolves to the number removed. */
  async removeBefore(time: number): Promise<number> {
    let total = 0;
    for (const { id } of await this.engine.query.all<{ id: string }>('SELECT id FROM tenants')) {
      for (let removed = 1; removed > 0; total += removed) {
        removed = await this.engine.write((sql) =>
          sql.run(
            'DELETE FROM audit WHERE tenant_id = ? AND at IN (SELECT at FROM audit WHERE tenant_id = ? AND at < ? ORDER BY at LIMIT 2000)',
            id,
            id,
            time * 1000,
          ),
        );
      }
    }
    return total;
  }
}
