import type { Credential } from '../../core/auth/credential.js';
import type { Core } from '../../core/core.js';
import { Refusal } from '../../domain/refusal.js';
import { Tally } from '../../domain/tally.js';
import { challengeNtlm } from './challenges.js';
import type { HttpContext } from './front.js';
import { type LimitExtension, tooLarge } from './request-body.js';
import { allowSlowBody, discardBody } from './slow-bodies.js';
import { whenClosed } from './when-closed.js';

/** Says that a route's requests may carry photos. The front must then check that all else in one is within the limit. */
export interface LargeBodyRule {
  readonly extraBytes: number;
  /**
   * For a protocol whose body names the operation and may hold credentials. It gets the start of the body, and resolves
   * to undefined for a request that may not be large.
   */
  readonly credentialsIn?: (head: Buffer) => Promise<readonly Credential[] | undefined>;
}

export interface BodyLimits {
  readonly maxRequestBytes: number;
  readonly requestSeconds: number;
}

/** How far the requests under way may be over the limit together, for one caller and for the whole process. */
const MAX_EXTRA_BYTES = { caller: 48 * 2 ** 20, all: 192 * 2 ** 20 };

const heldByCaller = new Tally();
let heldByAll = 0;

/** Lets the body of a signed-in caller pass the limit. It counts against that caller until the reply has left. */
export class LargeBody implements LimitExtension {
  readonly extraBytes: number;
  readonly needsHead: boolean;
  private caller = '';
  private held = 0;

  constructor(
    private readonly core: Core,
    private readonly context: HttpContext,
    private readonly credentials: readonly Credential[],
    private readonly rule: LargeBodyRule,
    private readonly limits: BodyLimits,
  ) {
    this.extraBytes = rule.extraBytes;
    this.needsHead = rule.credentialsIn !== undefined;
  }

  async admit(head: Buffer): Promise<void> {
    const { core, credentials, limits } = this;
    const { request, response, record } = this.context;
    const inBody = this.rule.credentialsIn ? await this.rule.credentialsIn(head) : [];
    if (!inBody) throw tooLarge(limits.maxRequestBytes);
    try {
      await challengeNtlm(core, credentials, response);
      this.caller = (await core.authenticate([...credentials, ...inBody], record, () => response.destroyed)).account.id;
      // A declared size is held at once, so that a caller who must wait is told before sending it.
      this.reserve(Number(request.headers['content-length'] ?? 0) - limits.maxRequestBytes);
    } catch (error) {
      const awaitsContinue = request.headers.expect !== undefined && head.length === 0;
      if (!awaitsContinue) this.discardRest();
      throw error;
    }
    void whenClosed(response).then(() => this.release());
    allowSlowBody(request, limits.requestSeconds);
  }

  hold(extraBytes: number): void {
    try {
      this.reserve(extraBytes);
    } catch (error) {
      this.release();
      this.discardRest();
      throw error;
    }
  }

  private reserve(extraBytes: number): void {
    const growth = extraBytes - this.held;
    if (growth <= 0 || this.context.response.destroyed) return;
    if (heldByCaller.of(this.caller) + growth > MAX_EXTRA_BYTES.caller)
      throw Refusal.busy('The caller has too many photos under way.', 1000);
    if (heldByAll + growth > MAX_EXTRA_BYTES.all) throw Refusal.busy('The server has too many photos under way.', 1000);
    this.count(growth);
  }

  private release(): void {
    this.count(-this.held);
  }

  private count(change: number): void {
    heldByCaller.add(this.caller, change);
    heldByAll += change;
    this.held += change;
  }

  private discardRest(): void {
    const { maxRequestBytes, requestSeconds } = this.limits;
    discardBody(this.context.request, maxRequestBytes + this.extraBytes, requestSeconds);
  }
}
