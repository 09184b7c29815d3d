import { Refusal } from '../../domain/refusal.js';
import type { Engine, Sql } from '../engines/engine.js';
import { accessSignal } from './access-signal.js';
import { accountAt } from './accounts.js';
import { checkedName } from './directory-address.js';

/** What is known of a token, a client certificate or an application password. Only its digest is stored. */
export interface TokenRecord {
  readonly id: string;
  readonly address: string;
  readonly name: string | null;
  readonly createdAt: number;
}

const TOKENS = `
  SELECT tokens.id, address, tokens.name, tokens.created_at AS "createdAt"
  FROM tokens JOIN mailboxes ON mailboxes.id = mailbox_id WHERE kind = ?`;
const ORDER = 'ORDER BY address_key, tokens.created_at, tokens.id';

/** Revokes a credential of any kind. False if the user has none with that id. */
export async function deleteToken(sql: Sql, mailboxId: string, id: string): Promise<boolean> {
  await sql.signal(accessSignal(mailboxId));
  return (await sql.run('DELETE FROM tokens WHERE mailbox_id = ? AND id = ?', mailboxId, id)) > 0;
}

/** The credentials of one kind that are known by their digests. */
export class Tokens {
  constructor(
    private readonly engine: Engine,
    private readonly kind: 'token' | 'certificate' | 'application password',
  ) {}

  async add(address: string, { id, digest, name }: { id: string; digest: string; name?: string }): Promise<void> {
    await this.engine.writeDirectory(async (sql) => {
      const holder = await sql.get<TokenRecord>(`${TOKENS} AND digest = ?`, this.kind, digest);
      if (holder) throw new Refusal('invalid', `That ${this.kind} belongs to ${holder.address} already.`);
      await sql.run(
        'INSERT INTO tokens (mailbox_id, kind, id, digest, name, created_at) VALUES (?, ?, ?, ?, ?, ?)',
        (await accountAt(sql, address)).id,
        this.kind,
        id,
        digest,
        checkedName(name),
        Date.now(),
      );
    });
  }

  list(address?: string): Promise<TokenRecord[]> {
    return this.engine.read(async (sql) =>
      address === undefined
        ? sql.all<TokenRecord>(`${TOKENS} ${ORDER}`, this.kind)
        : sql.all<TokenRecord>(`${TOKENS} AND mailbox_id = ? ${ORDER}`, this.kind, (await accountAt(sql, address)).id),
    );
  }

  async digestsOf(mailboxId: string): Promise<string[]> {
    const rows = await this.engine.query.all<{ digest: string }>(
      'SELECT digest FROM tokens WHERE mailbox_id = ? AND kind = ?',
      mailboxId,
      this.kind,
    );
    return rows.map(({ digest }) => digest);
  }

  revoke(id: string): Promise<TokenRecord> {
    return this.engine.writeDirectory(async (sql) => {
      const token = await sql.get<TokenRecord>(`${TOKENS} AND tokens.id = ?`, this.kind, id);
      // The message leaves the id out, since it may be a mistyped token.
      if (!token) throw new Refusal('invalid', `There is no ${this.kind} with that id.`, { field: 'tokenId' });
      await deleteToken(sql, (await accountAt(sql, token.address)).id, id);
      return token;
    });
  }
}
