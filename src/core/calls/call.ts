import { type Culture, cultureFor } from '../../domain/culture.js';
import type { Directory } from '../../domain/directory.js';
import type { Effect } from '../../domain/effect.js';
import type { Mailbox } from '../../domain/mailbox.js';
import type { Privacy } from '../../domain/privacy/privacy.js';
import { Refusal } from '../../domain/refusal.js';
import type { Actor } from '../../store/audit.js';
import type { Account } from '../../store/directory/accounts.js';
import type { Administration } from '../../store/directory/administration.js';
import type { PrefetchedStamps } from '../../store/mailbox-stamps.js';
import type { PastCall } from '../../store/past-calls.js';
import type { Store } from '../../store/store.js';
import { OwnTransfers } from '../transfer/own-transfers.js';
import type { Access } from './access.js';
import type { CallHistory } from './call-history.js';
import type { CallRecord } from './call-record.js';
import type { CallContext } from './call-request.js';
import type { Scope } from './scope.js';

/** What a call is given once its caller is authenticated and admitted. */
export interface Admitted {
  readonly store: Store;
  readonly history: CallHistory | undefined;
  readonly record: CallRecord;
  readonly access: Access;
  readonly stamps: PrefetchedStamps | undefined;
  readonly waitFor: Scope['waitFor'];
}

/** The caller, whoever they act for. Only the console's own requests have no protocol. */
function actorOf({ access, record: { protocol = 'console', requestId } }: Admitted, operation: string): Actor {
  return { name: access.caller.address, protocol, operation, requestId };
}

/** One admitted call, and all that its caller may reach. */
export class Call implements Scope {
  readonly caller: Account;
  /** Whose mailbox the call acts on. */
  readonly owner: Account;
  readonly mailbox: Mailbox;
  readonly privacy: Privacy;
  readonly directory: Directory;
  readonly culture: Culture;
  readonly waitFor: Scope['waitFor'];

  constructor(
    private readonly admitted: Admitted,
    private readonly context: CallContext = {},
  ) {
    const { store, access, stamps, record, waitFor } = admitted;
    const { caller, owner } = access;
    const actor = actorOf(admitted, record.operation ?? '');
    this.caller = caller;
    this.owner = owner;
    this.mailbox = store.mailbox(owner, actor, context.ifVersion);
    this.privacy = store.privacy(owner, actor, stamps);
    this.directory = store.directory(owner.tenantId);
    this.culture = cultureFor(context.culture);
    this.waitFor = waitFor;
  }

  /** The same call in another context. It is for a front that may read the context only once the caller is known. */
  async withContext(context: CallContext): Promise<Call> {
    const { access, record } = this.admitted;
    await access.actFor(context.actFor ?? []);
    record.mailbox = access.owner.address;
    return new Call(this.admitted, context);
  }

  /** Throws if the caller's credential or right has ended. Call it before sending anything while the call goes on. */
  revalidate(): Promise<void> {
    return this.admitted.access.revalidate();
  }

  /** What `work` would change in the mailbox. Nothing is stored, and `work` must not wait. */
  dryRun(work: (scope: Scope) => Promise<unknown>): Promise<Effect[]> {
    const waitFor = (): Promise<never> => Promise.reject(new Error('A dry run cannot wait.'));
    return this.admitted.store.dryRun(this.owner, this.context.ifVersion, (stored) =>
      work({ ...stored, culture: this.culture, waitFor }),
    );
  }

  /**
   * This early check only saves hashing a password for a non-administrator. Each action checks again in its own
   * transaction.
   */
  administration(): Administration {
    if (!this.caller.isAdmin) throw new Refusal('denied', 'Only an administrator may do this.');
    return this.admitted.store.administration(this.caller, this.admitted.record.requestId);
  }

  /** `operation` names an import in the audit. */
  transfers(operation: string): OwnTransfers {
    return new OwnTransfers(this.admitted.store, this.owner, actorOf(this.admitted, operation));
  }

  /** The caller's own, newest first. */
  async recentCalls(): Promise<PastCall[]> {
    return (await this.admitted.history?.of(this.caller.id)) ?? [];
  }
}
