import { hash } from 'node:crypto';
import type { Engine } from '../engines/engine.js';
import { accessSignal } from './access-signal.js';
import { type Account, findAccount } from './accounts.js';

/** Beyond this, a user's oldest session ends. */
const MAX_SESSIONS = 20;

/**
 * A session is valid only while this matches its value at sign-in. Each password hash has a new salt, so an old value
 * never returns.
 */
const passwordFingerprint = ({ passwordHash }: Account): string => hash('sha256', passwordHash ?? '', 'base64');

/** Who is signed in to the console. Only the digest of a cookie is stored. */
export class Sessions {
  constructor(private readonly engine: Engine) {}

  begin(account: Account, digest: string, expiresAt: number): Promise<void> {
    const { id } = account;
    return this.engine.write(async (sql) => {
      const ended = await sql.run(
        `DELETE FROM sessions WHERE mailbox_id = ? AND (expires_at < ? OR digest NOT IN
           (SELECT digest FROM sessions WHERE mailbox_id = ? ORDER BY expires_at DESC LIMIT ${MAX_SESSIONS - 1}))`,
        id,
        Date.now(),
        id,
      );
      if (ended > 0) await sql.signal(accessSignal(id));
      const insert = 'INSERT INTO sessions (digest, mailbox_id, password_mark, expires_at) VALUES (?, ?, ?, ?)';
      await sql.run(insert, digest, id, passwordFingerprint(account), expiresAt);
    }, id);
  }

  async find(digest: string): Promise<{ account: Account; expiresAt: number } | undefined> {
    const { query } = this.engine;
    const session = await query.get<{ address: string; mark: string; expiresAt: number }>(
      `SELECT address, password_mark AS mark, expires_at AS "expiresAt"
       FROM sessions JOIN mailboxes ON id = mailbox_id WHERE digest = ? AND expires_at > ?`,
      digest,
      Date.now(),
    );
    const account = session && (await findAccount(query, session.address));
    return account && passwordFingerprint(account) === session.mark
      ? { account, expiresAt: session.expiresAt }
      : undefined;
  }

  async end(digest: string): Promise<void> {
    await this.engine.write(async (sql) => {
      const ended = await sql.get<{ id: string }>(
        'DELETE FROM sessions WHERE digest = ? RETURNING mailbox_id AS id',
        digest,
      );
      if (ended) await sql.signal(accessSignal(ended.id));
    });
  }
}
