import { accountAt } from './accounts.js';
import { checkedName } from './directory-address.js';
import type { Engine } from './engine.js';
import { StoreError } from './errors.js';

/** What is known of a token. The token itself is not stored. */
export interface TokenRecord {
  readonly id: string;
  readonly address: string;
  readonly name: string | null;
  readonly createdAt: number;
}

const TOKENS = `
  SELECT tokens.id, address, tokens.name, tokens.created_at AS "createdAt"
  FROM tokens JOIN mailboxes ON mailboxes.id = mailbox_id`;
const ORDER = 'ORDER BY address_key, tokens.created_at, tokens.id';

export class Tokens {
  constructor(private readonly engine: Engine) {}

  async add(address: string, { id, digest, name }: { id: string; digest: string; name?: string }): Promise<void> {
    await this.engine.write(async (sql) =>
      sql.run(
        'INSERT INTO tokens (mailbox_id, id, digest, name, created_at) VALUES (?, ?, ?, ?, ?)',
        (await accountAt(sql, address)).id,
        id,
        digest,
        checkedName(name),
        Date.now(),
      ),
    );
  }

  list(address?: string): Promise<TokenRecord[]> {
    return this.engine.read(async (sql) =>
      address === undefined
        ? sql.all<TokenRecord>(`${TOKENS} ${ORDER}`)
        : sql.all<TokenRecord>(`${TOKENS} WHERE mailbox_id = ? ${ORDER}`, (await accountAt(sql, address)).id),
    );
  }

  revoke(id: string): Promise<TokenRecord> {
    return this.engine.write(async (sql) => {
      const token = await sql.get<TokenRecord>(`${TOKENS} WHERE tokens.id = ?`, id);
      // The message leaves the id out, since it may be a mistyped token.
      if (!token) throw new StoreError('There is no token with that id. `ucs token list` shows the ids.');
      await sql.run('DELETE FROM tokens WHERE id = ?', id);
      return token;
    });
  }
}
