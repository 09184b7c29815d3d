import type { Envelope } from '../../../formats/soap/envelope.js';

/** For all of a process's envelopes that wait to be bound. */
const MAX_KEPT_BYTES = 32 * 2 ** 20;
const BYTES_PER_NODE = 600;
const BYTES_PER_CHARACTER = 4;

let keptBytes = 0;

/**
 * An envelope whose call is not yet admitted. Its tree can be a hundred times the size of the request, so when many
 * wait it is dropped, and parsed again once it is needed.
 */
export class PendingEnvelope {
  private kept: Envelope | undefined;
  private bytes = 0;

  constructor(
    envelope: Envelope,
    private readonly parseAgain: () => Envelope,
  ) {
    const { document } = envelope;
    const bytes = document.nodeCount * BYTES_PER_NODE + document.text.length * BYTES_PER_CHARACTER;
    if (keptBytes > 0 && keptBytes + bytes > MAX_KEPT_BYTES) document.dispose();
    else {
      this.kept = envelope;
      keptBytes += this.bytes = bytes;
    }
  }

  /** Frees the envelope once `work` has ended, since the call may go on for minutes. */
  async use<Result>(work: (envelope: Envelope) => Promise<Result>): Promise<Result> {
    try {
      return await work((this.kept ??= this.parseAgain()));
    } finally {
      this.dispose();
    }
  }

  dispose(): void {
    this.kept?.document.dispose();
    keptBytes -= this.bytes;
    [this.kept, this.bytes] = [undefined, 0];
  }
}
