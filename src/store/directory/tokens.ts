import { Refusal } from '../../domain/refusal.js';
import type { Engine, Sql } from '../engines/engine.js';
import { accessSignal } from './access-signal.js';
import { accountAt } from './accounts.js';
import { checkedName } from './directory-address.js';

/** What is known of a token, a client certificate or an application password. Only hashes of it are stored. */
export interface TokenRecord {
  readonly id: string;
  readonly address: string;
  readonly name: string | null;
  readonly createdAt: number;
  /** The HTTP schemes that it works with. Only an application password has this. */
  readonly schemes?: readonly ('NTLM' | 'Digest')[];
}

export interface NewToken {
  readonly id: string;
  readonly digest: string;
  readonly name?: string;
  /** What HTTP Digest needs of an application password: one hash for each spelling of the address. */
  readonly ha1Hashes?: readonly string[];
}

type TokenKind = 'token' | 'certificate' | 'application password';
type TokenRow = TokenRecord & { readonly hasHa1: number };

/** A column for a query of `tokens`. */
export const HAS_HA1 = 'CASE WHEN ha1_hashes IS NULL THEN 0 ELSE 1 END AS "hasHa1"';

/** An application password from before schema 10 has no HA1, and none can be derived from its NTLM hash. */
export function schemesOf(kind: string, hasHa1: number): Pick<TokenRecord, 'schemes'> {
  if (kind !== 'application password') return {};
  return { schemes: hasHa1 === 1 ? ['NTLM', 'Digest'] : ['NTLM'] };
}

const TOKENS = `
  SELECT tokens.id, address, tokens.name, tokens.created_at AS "createdAt", ${HAS_HA1}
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
    private readonly kind: TokenKind,
  ) {}

  async add(address: string, { id, digest, name, ha1Hashes }: NewToken): Promise<void> {
    await this.engine.writeDirectory(async (sql) => {
      const holder = await sql.get<TokenRecord>(`${TOKENS} AND digest = ?`, this.kind, digest);
      if (holder) throw new Refusal('invalid', `That ${this.kind} belongs to ${holder.address} already.`);
      await sql.run(
        'INSERT INTO tokens (mailbox_id, kind, id, digest, name, created_at, ha1_hashes) VALUES (?, ?, ?, ?, ?, ?, ?)',
        (await accountAt(sql, address)).id,
        this.kind,
        id,
        digest,
        checkedName(name),
        Date.now(),
        ha1Hashes?.join(' ') ?? null,
      );
    });
  }

  async list(address?: string): Promise<TokenRecord[]> {
    const rows = await this.engine.read(async (sql) =>
      address === undefined
        ? sql.all<TokenRow>(`${TOKENS} ${ORDER}`, this.kind)
        : sql.all<TokenRow>(`${TOKENS} AND mailbox_id = ? ${ORDER}`, this.kind, (await accountAt(sql, address)).id),
    );
    return rows.map((row) => this.toRecord(row));
  }

  async digestsOf(mailboxId: string): Promise<string[]> {
    const rows = await this.engine.query.all<{ digest: string }>(
      'SELECT digest FROM tokens WHERE mailbox_id = ? AND kind = ?',
      mailboxId,
      this.kind,
    );
    return rows.map(({ digest }) => digest);
  }

  /** Every HA1 of a user, each with the digest of the password that it belongs to. */
  async ha1HashesOf(mailboxId: string): Promise<{ digest: string; ha1: string }[]> {
    const rows = await this.engine.query.all<{ digest: string; hashes: string }>(
      'SELECT digest, ha1_hashes AS hashes FROM tokens WHERE mailbox_id = ? AND kind = ? AND ha1_hashes IS NOT NULL',
      mailboxId,
      this.kind,
    );
    return rows.flatMap(({ digest, hashes }) => hashes.split(' ').map((ha1) => ({ digest, ha1 })));
  }

  revoke(id: string): Promise<TokenRecord> {
    return this.engine.writeDirectory(async (sql) => {
      const token = await sql.get<TokenRow>(`${TOKENS} AND tokens.id = ?`, this.kind, id);
      // The message leaves the id out, since it may be a mistyped token.
      if (!token) throw new Refusal('invalid', `There is no ${this.kind} with that id.`, { field: 'tokenId' });
      await deleteToken(sql, (await accountAt(sql, token.address)).id, id);
      return this.toRecord(token);
    });
  }

  private toRecord({ hasHa1, ...token }: TokenRow): TokenRecord {
    return { ...token, ...schemesOf(this.kind, hasHa1) };
  }
}
