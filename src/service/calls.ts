import { Authenticator, type Identity } from '../auth/authenticator.js';
import { authorize, type CallContext } from '../auth/call-context.js';
import type { Credential } from '../auth/credential.js';
import { Ntlm } from '../auth/ntlm.js';
import type { ContextClaims } from '../auth/soap-headers.js';
import { Refusal } from '../contacts/refusal.js';
import type { Operation, Scope, WaitEnd } from '../operations/operation.js';
import type { Account } from '../store/directory/accounts.js';
import type { Store } from '../store/store.js';
import { Admission, type AdmissionLimits } from './admission.js';
import { type Answer, answerOf } from './answer.js';
import type { CallRecord } from './call-record.js';
import type { Hooks } from './hooks.js';
import { hideSecrets } from './kept-bodies.js';
import { type Connection, type Wait, WaitingRoom } from './waiting-room.js';

/** A call that was held up for longer, by a queue or by the sign-in throttle, has its credentials checked again. */
const REVALIDATE_AFTER_MS = 500;

/** One admitted call, whose caller is known. */
export class Call {
  readonly caller: Account;
  private owner: Account;
  /** Whether its reply may hold something that was read after a wait. */
  private hasLateResult = false;

  constructor(
    private readonly calls: Calls,
    private readonly identity: Identity,
    private readonly record: CallRecord,
    /** Gives up the call's place among those of its caller. */
    readonly leave: () => void,
  ) {
    this.caller = this.owner = identity.account;
  }

  async scope(operation: Operation, claims: ContextClaims, connection: Connection): Promise<Scope & CallContext> {
    const { store } = this.calls;
    const { caller, owner, culture } = await authorize(store.accounts, this.caller, claims);
    this.owner = owner;
    this.record.mailbox = owner.address;
    const actor = { name: caller.address, operation: operation.name, requestId: this.record.requestId };
    const mailbox = store.mailbox(owner, actor, claims.condition);
    return {
      caller,
      owner,
      culture,
      mailbox,
      privacy: store.privacy(owner, actor),
      waitUntil: (seconds, hasNews, watch = (onChange) => mailbox.watch(onChange)) =>
        this.wait({ watch, connection, seconds, hasNews }),
      directory: store.directory(owner.tenantId),
    };
  }

  /** A refusal is a response like any other. */
  async carryOut(
    operation: Operation,
    request: unknown,
    scope: Scope,
    sendPart?: (answer: Answer) => Promise<void>,
  ): Promise<Answer> {
    const send = async (result: object): Promise<void> => {
      await this.revalidate();
      await sendPart?.(answerOf(result));
    };
    const run = async (): Promise<Answer> => {
      try {
        return answerOf(await operation.run(request, scope, send));
      } catch (error) {
        this.calls.store.readiness.noteFailure(error);
        if (!(error instanceof Refusal)) throw error;
        return answerOf(error);
      }
    };
    this.record.request = request;
    const response = await (this.calls.hooks.intercept?.(this.record, run) ?? run());
    // After the last read, so that no change which followed a revocation can be in the reply.
    if (this.hasLateResult) await this.revalidate();
    this.record.responseCode = response.ResponseCode;
    this.record.cause = response.MessageText;
    return response;
  }

  /** Throws if the caller's credential, or their right to act for the mailbox, has ended since the call began. */
  async revalidate(): Promise<void> {
    const caller = (await this.identity.revalidate()).account;
    const { owner } = this;
    if (owner.id !== caller.id) await authorize(this.calls.store.accounts, caller, { mailboxes: [owner.address] });
  }

  private async wait(wait: Pick<Wait, 'watch' | 'connection' | 'seconds' | 'hasNews'>): Promise<WaitEnd> {
    // Waiting is no work, so it does not count against the calls under way.
    this.leave();
    const { store, waiting } = this.calls;
    const end = await waiting.until({
      ...wait,
      caller: this.caller.id,
      access: {
        expiresAt: this.identity.expiresAt,
        watch: (onChange) => store.watchAccess([this.caller, this.owner], onChange),
        revalidate: () => this.revalidate(),
      },
      hasNews: async () => {
        const isNews = await wait.hasNews();
        this.hasLateResult ||= isNews;
        return isNews;
      },
    });
    this.hasLateResult ||= end === 'done';
    return end;
  }
}

/** What every call goes through, whatever its format: authentication, limits, authorisation and the operation. */
export class Calls {
  readonly waiting = new WaitingRoom();
  readonly ntlm: Ntlm | undefined;
  private readonly authenticator: Authenticator;
  private readonly admission: Admission;

  constructor(
    readonly store: Store,
    options: AdmissionLimits & { readonly ntlm: boolean },
    readonly hooks: Hooks,
  ) {
    this.ntlm = options.ntlm ? new Ntlm(store) : undefined;
    this.authenticator = new Authenticator(store, this.ntlm);
    this.admission = new Admission(options);
  }

  async identify(credentials: readonly Credential[], record: CallRecord): Promise<Identity> {
    record.claimed = credentials.find((credential) => credential.kind === 'password')?.user;
    const identity = await this.authenticator.authenticate(credentials, record.source);
    record.caller = identity.account.address;
    record.hideSecrets = (text) => hideSecrets(text, credentials);
    return identity;
  }

  /** The call must `leave()` when it ends. */
  async admit(credentials: readonly Credential[], record: CallRecord): Promise<Call> {
    const started = performance.now();
    const identity = await this.identify(credentials, record);
    const leave = await this.admission.enter(identity.account.id);
    try {
      const isStale = performance.now() - started > REVALIDATE_AFTER_MS;
      return new Call(this, isStale ? await identity.revalidate() : identity, record, leave);
    } catch (error) {
      leave();
      throw error;
    }
  }
}
