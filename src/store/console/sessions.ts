import { hash } from 'node:crypto';
import { type Account, findAccount } from '../directory/accounts.js';
import type { Engine } from '../engines/engine.js';

/** Beyond this, a user's oldest session ends. */
const MOST_SESSIONS = 20;

/** A session holds only while this is as it was at sign-in. Each new password has a new salt, so it never comes back. */
const passwordMark = ({ passwordHash }: Account): string => hash('sha256', passwordHash ?? '', 'base64');

/** Who is signed in to the console. Only the digest of a cookie is stored. */
export class Sessions {
  constructor(private readonly engine: Engine) {}

  begin(account: Account, digest: string, expiresAt: number): Promise<void> {
    const { id } = account;
    return this.engine.write(async (sql) => {
      await sql.run(
        `DELETE FROM sessions WHERE mailbox_id = ? AND (expires_at < ? OR digest NOT IN
           (SELECT digest FROM sessions WHERE mailbox_id = ? ORDER BY expires_at DESC LIMIT ${MOST_SESSIONS - 1}))`,
        id,
        Date.now(),
        id,
      );
      const insert = 'INSERT INTO sessions (digest, mailbox_id, password_mark, expires_at) VALUES (?, ?, ?, ?)';
      await sql.run(insert, digest, id, passwordMark(account), expiresAt);
    }, id);
  }

  async holder(digest: string): Promise<Account | undefined> {
    const { query } = this.engine;
    const session = await query.get<{ address: string; mark: string }>(
      'SELECT address, password_mark AS mark FROM sessions JOIN mailboxes ON id = mailbox_id WHERE digest = ? AND expires_at > ?',
      digest,
      Date.now(),
    );
    const account = session && (await findAccount(query, session.address));
    return account && passwordMark(account) === session.mark ? account : undefined;
  }

  async end(digest: string): Promise<void> {
    await this.engine.write((sql) => sql.run('DELETE FROM sessions WHERE digest = ?', digest));
  }
}
