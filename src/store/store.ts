import type { Mailbox } from '../contacts/mailbox.js';
import { Accounts } from './accounts.js';
import { DistributionLists } from './distribution-lists.js';
import type { Engine } from './engine.js';
import { StoreError } from './errors.js';
import { StoredMailbox } from './mailbox.js';
import { SqliteEngine } from './sqlite-engine.js';
import { Tenants } from './tenants.js';
import { Tokens } from './tokens.js';

/** All that is stored. */
export class Store {
  readonly tenants: Tenants;
  readonly accounts: Accounts;
  readonly tokens: Tokens;
  readonly distributionLists: DistributionLists;

  private constructor(private readonly engine: Engine) {
    this.tenants = new Tenants(engine);
    this.accounts = new Accounts(engine);
    this.tokens = new Tokens(engine);
    this.distributionLists = new DistributionLists(engine);
  }

  /** Opens a SQLite file or `:memory:`, creating or migrating the store as needed. */
  static async open(location: string): Promise<Store> {
    // The message leaves the URL out, since it may hold a password.
    if (isDatabaseUrl(location)) throw new StoreError('This release stores in SQLite only. Name a file, not a URL.');
    return new Store(await SqliteEngine.open(location));
  }

  mailbox(id: string): Mailbox {
    return new StoredMailbox(this.engine, id);
  }

  close(): Promise<void> {
    return this.engine.close();
  }
}

export function isDatabaseUrl(location: string): boolean {
  return /^[a-z][a-z\d+]+:\/\//i.test(location);
}
