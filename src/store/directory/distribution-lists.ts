import { addressKey } from '../../domain/address.js';
import { randomId } from '../../domain/ids.js';
import { Refusal } from '../../domain/refusal.js';
import type { ReplyBudget } from '../../domain/reply/budget.js';
import { TimeSlicer } from '../../domain/time-slice.js';
import type { Actor } from '../audit.js';
import { type Engine, joinTransaction, type Sql } from '../engines/engine.js';
import { accessSignal } from './access-signal.js';
import { checkedAddress, checkedName, claimAddress, releaseAddress } from './directory-address.js';
import { changeEntry } from './entries.js';
import type { GrantCounts } from './grants.js';
import { memberBatches } from './member-batches.js';
import { domainOf, ownerOf } from './tenants.js';

/** A mailing list in a tenant's directory. Its members are addresses: of users, of other lists or of outsiders. */
export interface DistributionList {
  readonly address: string;
  readonly name: string | null;
  readonly members: readonly string[];
}

export interface DistributionListChanges {
  readonly name?: string;
  /** Replaces the members, before `add` and `remove` apply. */
  readonly members?: readonly string[];
  readonly add?: readonly string[];
  readonly remove?: readonly string[];
}

/** What an editor changed against the list as they loaded it. */
export interface DistributionListEdit {
  /** Absent if the editor left the name alone. */
  readonly name?: { readonly from: string | null; readonly to: string };
  readonly add: readonly string[];
  readonly remove: readonly string[];
}

export type ListContents = Omit<DistributionList, 'address'>;

interface ListRow extends Omit<DistributionList, 'members'> {
  readonly tenantId: string;
  readonly key: string;
}

const LISTS = 'SELECT tenant_id AS "tenantId", address_key AS key, address, name FROM distribution_lists';
const ONE_LIST = `${LISTS} WHERE tenant_id = ? AND address_key = ?`;
const ITS_MEMBERS = 'FROM distribution_list_members WHERE tenant_id = ? AND list_key = ?';

export class DistributionLists {
  constructor(private readonly engine: Engine) {}

  has(address: string): Promise<boolean> {
    return this.engine.read(async (sql) => (await findList(sql, address)) !== undefined);
  }

  /** Of one tenant, or of all. */
  list(tenantId?: string, budget?: ReplyBudget): Promise<DistributionList[]> {
    return this.engine.read(async (sql) => {
      const lists: DistributionList[] = [];
      const rows = await (tenantId === undefined
        ? sql.all<ListRow>(`${LISTS} ORDER BY address_key`)
        : sql.all<ListRow>(`${LISTS} WHERE tenant_id = ? ORDER BY address_key`, tenantId));
      const slicer = new TimeSlicer();
      for (const row of rows) lists.push(await describe(sql, row, slicer, budget));
      return lists;
    });
  }

  add(given: string, name: string | undefined, members: readonly string[]): Promise<DistributionList> {
    return this.engine.writeDirectory(async (sql) => {
      const list = { ...(await claimAddress(sql, given)), name: checkedName(name) };
      await changeEntry(sql, list.tenantId, list.address, () =>
        sql.run(
          'INSERT INTO distribution_lists (tenant_id, address_key, address, name, id) VALUES (?, ?, ?, ?, ?)',
          list.tenantId,
          list.key,
          list.address,
          list.name,
          randomId(),
        ),
      );
      await addMembers(sql, list, members);
      return describe(sql, list);
    });
  }

  update(address: string, changes: DistributionListChanges): Promise<DistributionList> {
    return this.engine.writeDirectory(async (sql) => {
      const list = await listAt(sql, address);
      const { tenantId, key } = list;
      const name = changes.name === undefined ? list.name : checkedName(changes.name);
      await changeEntry(sql, tenantId, list.address, () =>
        sql.run('UPDATE distribution_lists SET name = ? WHERE tenant_id = ? AND address_key = ?', name, tenantId, key),
      );
      if (changes.members) await sql.run(`DELETE ${ITS_MEMBERS}`, tenantId, key);
      await addMembers(sql, list, [...(changes.members ?? []), ...(changes.add ?? [])]);
      for (const member of changes.remove ?? []) {
        const removed = await sql.run(`DELETE ${ITS_MEMBERS} AND address_key = ?`, tenantId, key, addressKey(member));
        if (removed === 0) throw new Refusal('invalid', `${member} is not a member of ${list.address}.`);
      }
      // A member may have gained or lost a shared book.
      await sql.signal(accessSignal(tenantId));
      return describe(sql, { ...list, name });
    });
  }

  /** Merges an edit with what others have changed meanwhile. It is refused whole if they gave another name, or removed the list. */
  merge(address: string, { name, add, remove }: DistributionListEdit): Promise<DistributionList> {
    return this.engine.writeDirectory(async (sql) => {
      const list = await findList(sql, address);
      if (!list) throw conflict(`${address} has been removed since you opened it. Nothing was saved.`);
      if (name && list.name !== name.from && list.name !== checkedName(name.to))
        throw conflict(`${list.address} has changed since you opened it: ${nameChange(list)}. Nothing was saved.`);
      const gone = new Set<string>();
      for (const key of new Set(remove.map(addressKey))) {
        if ((await sql.run(`DELETE ${ITS_MEMBERS} AND address_key = ?`, list.tenantId, list.key, key)) === 0)
          gone.add(key);
      }
      // An address that is both removed and added is respelled, which must not bring back a member whom others removed.
      const added = add.filter((member) => !gone.has(addressKey(member)));
      return new DistributionLists(joinTransaction(this.engine, sql)).update(address, { name: name?.to, add: added });
    });
  }

  /** With `expected`, it is refused unless the list still has that name and those members. */
  remove(
    address: string,
    actor: Actor,
    expected?: ListContents,
  ): Promise<DistributionList & { withdrawn: GrantCounts }> {
    return this.engine.writeDirectory(async (sql) => {
      const list = await listAt(sql, address);
      const removed = await describe(sql, list);
      const changes = expected ? changesBetween(expected, removed) : [];
      if (changes.length > 0)
        throw conflict(`${list.address} has changed since you loaded it: ${changes.join('; ')}. It was not removed.`);
      const withdrawn = await releaseAddress(sql, list.address, actor);
      await changeEntry(sql, list.tenantId, list.address, () =>
        sql.run('DELETE FROM distribution_lists WHERE tenant_id = ? AND address_key = ?', list.tenantId, list.key),
      );
      await sql.signal(accessSignal(list.tenantId));
      return { ...removed, withdrawn };
    });
  }
}

const conflict = (message: string): Refusal => new Refusal('conflict', message);

const nameChange = ({ name }: Pick<DistributionList, 'name'>): string =>
  name === null ? 'it now has no name' : `it is now named "${name}"`;

const MAX_MEMBERS_NAMED = 5;

function changesBetween(before: ListContents, after: ListContents): string[] {
  function onlyIn({ members }: ListContents, other: ListContents, verb: string): string[] {
    const others = new Set(other.members.map(addressKey));
    const found = members.filter((member) => !others.has(addressKey(member)));
    const rest = found.length > MAX_MEMBERS_NAMED ? ` and ${found.length - MAX_MEMBERS_NAMED} more` : '';
    return found.length === 0 ? [] : [`${found.slice(0, MAX_MEMBERS_NAMED).join(', ')}${rest} ${verb}`];
  }
  return [
    ...(before.name === after.name ? [] : [nameChange(after)]),
    ...onlyIn(after, before, 'joined'),
    ...onlyIn(before, after, 'left'),
  ];
}

async function findList(sql: Sql, address: string): Promise<ListRow | undefined> {
  const tenant = await ownerOf(sql, domainOf(address));
  return tenant && sql.get<ListRow>(ONE_LIST, tenant.id, addressKey(address));
}

async function listAt(sql: Sql, address: string): Promise<ListRow> {
  const list = await findList(sql, address);
  if (!list) throw new Refusal('invalid', `There is no distribution list ${address}.`);
  return list;
}

async function addMembers(sql: Sql, { tenantId, key }: ListRow, members: readonly string[]): Promise<void> {
  const slicer = new TimeSlicer();
  for (const address of members.map(checkedAddress)) {
    await slicer.pause();
    await sql.run(
      `INSERT INTO distribution_list_members (tenant_id, list_key, address_key, address) VALUES (?, ?, ?, ?)
       ON CONFLICT DO NOTHING`,
      tenantId,
      key,
      addressKey(address),
      address,
    );
  }
}

async function describe(
  sql: Sql,
  { tenantId, key, address, name }: ListRow,
  slicer?: TimeSlicer,
  budget?: ReplyBudget,
): Promise<DistributionList> {
  const members: string[] = [];
  for await (const batch of memberBatches(sql, tenantId, key, slicer)) {
    const addresses = batch.map((member) => member.address);
    await budget?.count(addresses);
    members.push(...addresses);
  }
  return { address, name, members };
}
