import { TimeSlicer } from '../../domain/time-slice.js';
import type { Sql } from '../engines/engine.js';

interface MemberRow {
  readonly key: string;
  readonly address: string;
}

const BATCH_SIZE = 500;
const MEMBERS_AFTER = `
  SELECT address_key AS key, address FROM distribution_list_members
  WHERE tenant_id = ? AND list_key = ? AND address_key > ? ORDER BY address_key LIMIT ${BATCH_SIZE}`;

/** The members of a distribution list, which may have any number, in the order of their addresses. */
export async function* memberBatches(
  sql: Sql,
  tenantId: string,
  listKey: string,
  slicer = new TimeSlicer(),
): AsyncGenerator<MemberRow[]> {
  for (let after: string | undefined = ''; after !== undefined;) {
    await slicer.pause();
    const rows: MemberRow[] = await sql.all(MEMBERS_AFTER, tenantId, listKey, after);
    if (rows.length > 0) yield rows;
    after = rows[BATCH_SIZE - 1]?.key;
  }
}
