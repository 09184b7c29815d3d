import { randomBytes } from 'node:crypto';
import type { Engine } from '../engines/engine.js';

/** Nodes' clocks may differ by so much before a spent challenge could be used again. */
const CLOCK_TOLERANCE_MS = 10 * 60_000;
const SECRET = "SELECT value FROM secrets WHERE name = 'challenges'";

/** What lets every node check an NTLM challenge or a Digest nonce that another one issued, and only once. */
export class Challenges {
  private known: string | undefined;

  constructor(private readonly engine: Engine) {}

  /** Made by the first node that needs it. */
  async secret(): Promise<string> {
    return (this.known ??= await this.engine.writeDirectory(async (sql) => {
      const stored = await sql.get<{ value: string }>(SECRET);
      const value = stored?.value ?? randomBytes(32).toString('hex');
      if (!stored) await sql.run("INSERT INTO secrets (name, value) VALUES ('challenges', ?)", value);
      return value;
    }));
  }

  /** False if it has been spent before. */
  spend(ticket: string, expiresAt: number): Promise<boolean> {
    return this.engine.write(async (sql) => {
      await sql.run('DELETE FROM spent_challenges WHERE expires_at < ?', Date.now() - CLOCK_TOLERANCE_MS);
      return (
        (await sql.run(
          'INSERT INTO spent_challenges (expires_at, ticket) VALUES (?, ?) ON CONFLICT DO NOTHING',
          expiresAt,
          ticket,
        )) > 0
      );
    });
  }
}
