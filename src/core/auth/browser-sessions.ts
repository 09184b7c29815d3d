import { randomBytes } from 'node:crypto';
import type { Account } from '../../store/directory/accounts.js';
import type { Sessions } from '../../store/directory/sessions.js';
import { tokenDigest } from './token.js';

export const SESSION_SECONDS = 12 * 3600;

/** Sessions for browsers. A session's secret is then a credential of the kind `session`. */
export class BrowserSessions {
  constructor(private readonly stored: Sessions) {}

  /** For a user who has just been authenticated. Resolves to the secret. */
  async begin(account: Account): Promise<string> {
    const secret = randomBytes(32).toString('base64url');
    await this.stored.begin(account, tokenDigest(secret), Date.now() + SESSION_SECONDS * 1000);
    return secret;
  }

  async userOf(secret: string): Promise<Account | undefined> {
    const account = (await this.stored.find(tokenDigest(secret)))?.account;
    return account?.isDisabled ? undefined : account;
  }

  end(secret: string): Promise<void> {
    return this.stored.end(tokenDigest(secret));
  }
}
