import { Authenticator } from '../auth/authenticator.js';
import { authorize, type CallContext } from '../auth/call-context.js';
import type { Credential } from '../auth/credential.js';
import { Ntlm } from '../auth/ntlm.js';
import type { ContextClaims } from '../auth/soap-headers.js';
import { Refusal } from '../contacts/refusal.js';
import { Fault } from '../contract/fault.js';
import type { Operation, Scope } from '../operations/operation.js';
import type { Account } from '../store/directory/accounts.js';
import type { Store } from '../store/store.js';
import { Admission, type AdmissionLimits } from './admission.js';
import { type Answer, answerOf } from './answer.js';
import type { CallRecord } from './call-record.js';
import type { Hooks } from './hooks.js';
import { hideSecrets } from './kept-bodies.js';
import { type Connection, WaitingRoom } from './waiting-room.js';

/** One admitted call, whose caller is known. */
export class Call {
  constructor(
    private readonly calls: Calls,
    readonly caller: Account,
    private readonly record: CallRecord,
    /** Gives up the call's place among those of its caller. */
    readonly leave: () => void,
  ) {}

  async scope(operation: Operation, claims: ContextClaims, connection: Connection): Promise<Scope & CallContext> {
    const { store } = this.calls;
    const { caller, owner, culture } = await authorize(store.accounts, this.caller, claims);
    this.record.mailbox = owner.address;
    const actor = { name: caller.address, operation: operation.name, requestId: this.record.requestId };
    const mailbox = store.mailbox(owner, actor, claims.condition);
    return {
      caller,
      owner,
      culture,
      mailbox,
      privacy: store.privacy(owner, actor),
      waitUntil: (seconds, hasNews, watch = (onChange) => mailbox.watch(onChange)) => {
        // Waiting is no work, so it does not count against the calls under way.
        this.leave();
        return this.calls.waiting.until({ caller: caller.id, watch, connection, seconds, hasNews });
      },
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
      await this.checkStillWelcome();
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
    this.record.responseCode = response.ResponseCode;
    this.record.cause = response.MessageText;
    return response;
  }

  /** A stream lasts up to half an hour, in which its caller may be locked out. */
  private async checkStillWelcome(): Promise<void> {
    const { id, address, passwordHash, mayImpersonate } = this.caller;
    const now = await this.calls.store.accounts.find(address);
    if (
      now?.id !== id ||
      now.isDisabled ||
      now.passwordHash !== passwordHash ||
      now.mayImpersonate !== mayImpersonate
    ) {
      throw Fault.unauthenticated("The caller's account has changed. Connect again.");
    }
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

  async identify(credentials: readonly Credential[], record: CallRecord): Promise<Account> {
    record.claimed = credentials.find((credential) => credential.kind === 'password')?.user;
    const caller = await this.authenticator.authenticate(credentials, record.source);
    record.caller = caller.address;
    record.hideSecrets = (text) => hideSecrets(text, credentials);
    return caller;
  }

  /** The call must `leave()` when it ends. */
  async admit(credentials: readonly Credential[], record: CallRecord): Promise<Call> {
    const caller = await this.identify(credentials, record);
    return new Call(this, caller, record, await this.admission.enter(caller.id));
  }
}
