import type { Directory } from '../domain/directory.js';
import type { Effect } from '../domain/effect.js';
import type { ListVersion } from '../domain/list/model.js';
import type { Mailbox } from '../domain/mailbox.js';
import { type Actor, Audit } from './audit.js';
import { accessSignal } from './directory/access-signal.js';
import { type Account, Accounts } from './directory/accounts.js';
import { Administration } from './directory/administration.js';
import { Challenges } from './directory/challenges.js';
import { DistributionLists } from './directory/distribution-lists.js';
import { keyOlderEntries } from './directory/entries.js';
import { IdentityProviders } from './directory/identity-providers.js';
import { Sessions } from './directory/sessions.js';
import { TenantDirectory } from './directory/tenant-directory.js';
import { Tenants } from './directory/tenants.js';
import { Tokens } from './directory/tokens.js';
import { dryRun, type MailboxAccess } from './dry-run.js';
import { CallerEngine } from './engines/caller-engine.js';
import type { Caller, Engine, OpenOptions, SharedEngine } from './engines/engine.js';
import { openEngine } from './engines/open.js';
import { MailboxHistory } from './history/history.js';
import { purgeAll } from './history/retention.js';
import { StoredMailbox } from './lists/mailbox.js';
import type { Owner } from './lists/owner.js';
import { Transfers } from './lists/transfers.js';
import { Watchers } from './lists/watchers.js';
import { type CheckResult, checkStore } from './maintenance/check.js';
import { backUp, copyStore, type Progress } from './maintenance/copy.js';
import type { PrefetchedStamps } from './mailbox-stamps.js';
import { upgradeOlderContacts } from './migrations/older-contacts.js';
import { PastCalls } from './past-calls.js';
import { PresenceCardCache } from './privacy/presence-card-cache.js';
import { StoredPrivacy } from './privacy/stored-privacy.js';
import { Readiness } from './readiness.js';

/** All that is stored. */
export class Store {
  readonly tenants: Tenants;
  readonly accounts: Accounts;
  readonly tokens: Tokens;
  readonly certificates: Tokens;
  readonly appPasswords: Tokens;
  readonly challenges: Challenges;
  readonly identityProviders: IdentityProviders;
  readonly distributionLists: DistributionLists;
  readonly sessions: Sessions;
  readonly pastCalls: PastCalls;
  readonly audit: Audit;
  readonly readiness: Readiness;
  private readonly watchers: Watchers;
  private readonly presenceCardCache: PresenceCardCache;

  private constructor(
    private readonly database: SharedEngine,
    private engine: Engine = database,
  ) {
    this.tenants = new Tenants(engine);
    this.accounts = new Accounts(engine);
    this.tokens = new Tokens(engine, 'token');
    this.certificates = new Tokens(engine, 'certificate');
    this.appPasswords = new Tokens(engine, 'application password');
    this.challenges = new Challenges(engine);
    this.identityProviders = new IdentityProviders(engine);
    this.distributionLists = new DistributionLists(engine);
    this.sessions = new Sessions(engine);
    this.pastCalls = new PastCalls(engine);
    this.audit = new Audit(engine);
    this.readiness = new Readiness(database.reserved);
    this.watchers = new Watchers(engine);
    this.presenceCardCache = new PresenceCardCache();
  }

  /** Opens a SQLite file, `:memory:` or a `postgres://` URL, creating or migrating the store as needed. */
  static async open(location: string, options?: OpenOptions): Promise<Store> {
    const engine = await openEngine(location, options);
    try {
      await keyOlderEntries(engine);
      await upgradeOlderContacts(engine);
    } catch (error) {
      await engine.close();
      throw error;
    }
    return new Store(engine);
  }

  /**
   * This store as one call uses it. Its mailboxes, directories, transfers and administration work within the caller's
   * share of the connections, and stop once the caller has gone. All else, caches included, is this store's own.
   */
  forCaller(caller: Caller): Store {
    const store = Object.create(this) as Store;
    store.engine = new CallerEngine(this.database, caller);
    return store;
  }

  get transfers(): Transfers {
    const { engine, accounts, watchers } = this;
    return new Transfers(engine, accounts, (owner, actor) => new StoredMailbox(engine, watchers, owner, actor));
  }

  /** Changes are audited under `actor`. With a `condition`, a change is refused unless the list is at that version. */
  mailbox(owner: Owner, actor: Actor, condition?: ListVersion): Mailbox {
    return new StoredMailbox(this.engine, this.watchers, owner, actor, condition);
  }

  history(owner: Owner, actor: Actor): MailboxHistory {
    return new MailboxHistory(this.engine, owner.id, this.mailbox(owner, actor));
  }

  /** Deletes the history that is over its tenant's limits. */
  purgeHistory(signal?: AbortSignal): Promise<void> {
    return purgeAll(this.engine, signal);
  }

  privacy(owner: Owner, actor: Actor, stamps?: PrefetchedStamps): StoredPrivacy {
    return new StoredPrivacy(this.engine, this.watchers, this.presenceCardCache, owner, actor, stamps);
  }

  /** Calls back soon after a credential or a right of one of these users may have ended, in any process. */
  watchAccess(users: readonly Owner[], onChange: () => void): Promise<() => void> {
    return this.watchers.watch(users.flatMap(({ id, tenantId }) => [id, tenantId]).map(accessSignal), onChange);
  }

  directory(tenantId: string): Directory {
    return new TenantDirectory(this.engine, tenantId);
  }

  /** What `work` would do to a mailbox. Nothing is stored, audited or signalled. */
  dryRun(
    owner: Owner,
    condition: ListVersion | undefined,
    work: (access: MailboxAccess) => Promise<unknown>,
  ): Promise<Effect[]> {
    // A separate Store, so that rolled-back data never enters this one's caches.
    const open = (engine: Engine, actor: Actor): MailboxAccess => {
      const store = new Store(this.database, engine);
      return {
        mailbox: store.mailbox(owner, actor, condition),
        privacy: store.privacy(owner, actor),
        directory: store.directory(owner.tenantId),
      };
    };
    return dryRun(this.engine, owner, open, work);
  }

  administration(admin: Account, requestId: string): Administration {
    return new Administration(this.engine, admin, requestId);
  }

  check(): Promise<CheckResult> {
    return checkStore(this.engine);
  }

  backUp(file: string, progress?: Progress): Promise<void> {
    return backUp(this.engine, file, progress);
  }

  copyTo(location: string, progress?: Progress): Promise<number> {
    return copyStore(this.engine, location, progress);
  }

  /** From now on, a write waits only a few seconds for another process, so that this one can stop. */
  shortenLockWaits(): void {
    this.database.shortenLockWaits();
  }

  close(): Promise<void> {
    this.watchers.close();
    return this.engine.close();
  }
}
