import { hash } from 'node:crypto';
import type { Feed, Watch } from './feed.js';

export interface StateSnapshot<State> {
  readonly state: State;
  /** When the state may change with no write, because something in it expires. */
  readonly expiresAt?: number;
  /** Text that differs whenever the state does. The default is its JSON. */
  readonly fingerprint?: string;
}

interface StateWithToken<State> {
  readonly state: State;
  readonly token: string;
}

/** A longer state is not kept during a wait, since one caller may have thousands of those. It is read again if needed. */
const MAX_KEPT_LENGTH = 2 ** 14;

/**
 * A feed that sends the whole state whenever it differs from the caller's. The token is a hash of the state alone, so
 * neither it nor the end of a wait reveals a change that the caller may not see.
 */
export class StateFeed<State> implements Feed<StateWithToken<State>> {
  recheckAt: number | undefined;
  private latest: StateWithToken<State> | WeakRef<StateWithToken<State>> | undefined;

  constructor(
    readonly watch: Watch,
    private readonly read: () => Promise<StateSnapshot<State>>,
    private knownToken?: string,
  ) {}

  async hasChanges(): Promise<boolean> {
    return (await this.refresh()).token !== this.knownToken;
  }

  async take(): Promise<StateWithToken<State>> {
    const latest = (this.latest instanceof WeakRef ? this.latest.deref() : this.latest) ?? (await this.refresh());
    this.knownToken = latest.token;
    return latest;
  }

  private async refresh(): Promise<StateWithToken<State>> {
    const { state, expiresAt, fingerprint = JSON.stringify(state) } = await this.read();
    this.recheckAt = expiresAt;
    const latest = { state, token: hash('sha256', fingerprint, 'base64url').slice(0, 22) };
    const mayWait = latest.token === this.knownToken;
    this.latest = mayWait && fingerprint.length > MAX_KEPT_LENGTH ? new WeakRef(latest) : latest;
    return latest;
  }
}
