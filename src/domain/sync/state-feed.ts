import { hash } from 'node:crypto';
import type { Feed, Watch } from './feed.js';

export interface StateSnapshot<State> {
  readonly state: State;
  /** When the state may change with no write, because something in it expires. */
  readonly expiresAt?: number;
  /** Text that differs whenever the state does. The default is its JSON. */
  readonly fingerprint?: string;
}

/**
 * A feed that sends the whole state whenever it differs from the caller's. The token is a hash of the state alone, so
 * neither it nor the end of a wait reveals a change that the caller may not see.
 */
export class StateFeed<State> implements Feed<{ state: State; token: string }> {
  recheckAt: number | undefined;
  private latest: { state: State; token: string } | undefined;

  constructor(
    readonly watch: Watch,
    private readonly read: () => Promise<StateSnapshot<State>>,
    private knownToken?: string,
  ) {}

  async hasChanges(): Promise<boolean> {
    return (await this.refresh()).token !== this.knownToken;
  }

  async take(): Promise<{ state: State; token: string }> {
    const latest = this.latest ?? (await this.refresh());
    this.knownToken = latest.token;
    return latest;
  }

  private async refresh(): Promise<{ state: State; token: string }> {
    const { state, expiresAt, fingerprint = JSON.stringify(state) } = await this.read();
    this.recheckAt = expiresAt;
    return (this.latest = { state, token: hash('sha256', fingerprint, 'base64url').slice(0, 22) });
  }
}
