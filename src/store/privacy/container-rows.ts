import { type ContainerRows, withStandardIds } from '../../domain/privacy/containers/containers.js';
import { DEFAULT_CONTAINERS, type MemberType } from '../../domain/privacy/containers/manifest.js';
import {
  EQUIVALENT_SCHEMES,
  type Member,
  memberName,
  type Membership,
  userMember,
} from '../../domain/privacy/containers/member.js';
import type { ContainerState } from '../../domain/privacy/model.js';
import type { Sql } from '../engines/engine.js';
import { headOf } from '../lists/head.js';
import { withDetail } from '../lists/watchers.js';
import { invalidatePresenceCards } from './card-stamps.js';
import { type PublisherChange, publisherSignal } from './signals.js';

const ONE_MEMBER = 'container_members WHERE mailbox_id = ? AND type = ? AND value = ?';

/** The containers of one mailbox. Every statement is bound to it. */
export class SqlContainerRows implements ContainerRows {
  private hasDeletedInstances = false;
  /** Undefined after a change that may concern any viewer. */
  private movedMembers: Set<string> | undefined = new Set();

  constructor(
    private readonly sql: Sql,
    private readonly mailboxId: string,
  ) {}

  async addDefaults(): Promise<void> {
    for (const [type, container] of Object.entries(DEFAULT_CONTAINERS))
      await this.putMember({ type: type as MemberType, value: '', container });
  }

  async state(): Promise<ContainerState> {
    return {
      privacyMode: (await headOf(this.sql, this.mailboxId)).privacyMode === 1,
      containerIds: withStandardIds(await this.addedIds()),
      memberships: await this.memberships(),
    };
  }

  async addedIds(): Promise<number[]> {
    const rows = await this.sql.all<{ id: number }>('SELECT id FROM containers WHERE mailbox_id = ?', this.mailboxId);
    return rows.map(({ id }) => id);
  }

  async insertContainer(id: number): Promise<void> {
    await this.sql.run('INSERT INTO containers (mailbox_id, id) VALUES (?, ?)', this.mailboxId, id);
  }

  async deleteContainer(id: number): Promise<void> {
    const { sql, mailboxId } = this;
    this.movedMembers = undefined;
    await sql.run('DELETE FROM containers WHERE mailbox_id = ? AND id = ?', mailboxId, id);
    await sql.run('DELETE FROM container_members WHERE mailbox_id = ? AND container = ?', mailboxId, id);
    if (await sql.run('DELETE FROM instances WHERE mailbox_id = ? AND container = ?', mailboxId, id))
      this.hasDeletedInstances = true;
  }

  memberships(): Promise<Membership[]> {
    return this.sql.all(
      'SELECT type, value, container FROM container_members WHERE mailbox_id = ? ORDER BY type, value',
      this.mailboxId,
    );
  }

  async memberCount(): Promise<number> {
    const select = 'SELECT count(*) AS count FROM container_members WHERE mailbox_id = ?';
    return (await this.sql.get<{ count: number }>(select, this.mailboxId))?.count ?? 0;
  }

  async containerOf({ type, value }: Member): Promise<number | undefined> {
    return (
      await this.sql.get<{ container: number }>(`SELECT container FROM ${ONE_MEMBER}`, this.mailboxId, type, value)
    )?.container;
  }

  async putMember({ type, value, container }: Membership): Promise<void> {
    this.movedMembers?.add(memberName({ type, value }));
    await this.sql.run(
      `INSERT INTO container_members (mailbox_id, type, value, container) VALUES (?, ?, ?, ?)
       ON CONFLICT (mailbox_id, type, value) DO UPDATE SET container = excluded.container`,
      this.mailboxId,
      type,
      value,
      container,
    );
  }

  async deleteMember({ type, value }: Member): Promise<void> {
    this.movedMembers?.add(memberName({ type, value }));
    await this.sql.run(`DELETE FROM ${ONE_MEMBER}`, this.mailboxId, type, value);
  }

  async isListed(user: string): Promise<boolean> {
    // The key range covers the address with any port or parameters after it.
    for (const start of EQUIVALENT_SCHEMES.map((scheme) => `${scheme}:${user}`)) {
      const select = 'SELECT im_address AS address FROM contacts WHERE mailbox_id = ? AND im_key >= ? AND im_key < ?';
      const rows = await this.sql.all<{ address: string }>(select, this.mailboxId, start, `${start}@`);
      if (rows.some(({ address }) => userMember(address).value === user)) return true;
    }
    return false;
  }

  async isOwnDomain(domain: string): Promise<boolean> {
    const select =
      'SELECT 1 FROM domains WHERE name = ? AND tenant_id = (SELECT tenant_id FROM mailboxes WHERE id = ?)';
    return (await this.sql.get(select, domain, this.mailboxId)) !== undefined;
  }

  async setPrivacyMode(enabled: boolean): Promise<void> {
    this.movedMembers = undefined;
    await this.sql.run('UPDATE lists SET privacy_mode = ? WHERE mailbox_id = ?', Number(enabled), this.mailboxId);
  }

  /**
   * Call this after any change. Cached presence cards are invalidated only if the owner has, or may just have had, a
   * published one.
   */
  async signalChange({ tenantId, address }: { tenantId: string; address: string }): Promise<void> {
    const { sql, mailboxId } = this;
    const anyPresenceCard = "SELECT 1 FROM instances WHERE mailbox_id = ? AND category = 'contactCard' LIMIT 1";
    if (this.hasDeletedInstances || (await sql.get(anyPresenceCard, mailboxId)))
      await invalidatePresenceCards(sql, tenantId);
    const key = publisherSignal(address);
    const change: PublisherChange | undefined = this.movedMembers && { tenantId, members: [...this.movedMembers] };
    await sql.signal(change ? withDetail(key, change) : key);
  }
}
