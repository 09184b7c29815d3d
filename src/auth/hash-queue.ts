import { availableParallelism } from 'node:os';
import { Fault } from '../contract/fault.js';

/** Leaves a core, and half of Node's four pool threads, to the callers who are in already. */
const AT_ONCE = Math.max(1, Math.min(2, availableParallelism() - 1));
const MOST_WAITING_FROM_A_SOURCE = 500;
const TYPICAL_HASH_MS = 100;

/** Runs password hashes a few at a time. Sources take turns, so that a flood from one delays the others by little. */
export class HashQueue {
  private running = 0;
  private readonly waiting = new Map<string, (() => void)[]>();

  async run<Result>(source: string, hash: () => Promise<Result>): Promise<Result> {
    if (this.running < AT_ONCE) this.running++;
    else await this.turnOf(source);
    try {
      return await hash();
    } finally {
      this.passOn();
    }
  }

  private turnOf(source: string): Promise<void> {
    const line = this.waiting.get(source) ?? [];
    if (line.length >= MOST_WAITING_FROM_A_SOURCE) {
      throw Fault.busy('Too many sign-ins are waiting.', TYPICAL_HASH_MS * this.waiting.size * 10);
    }
    this.waiting.set(source, line);
    return new Promise((resolve) => line.push(resolve));
  }

  private passOn(): void {
    for (const [source, line] of this.waiting) {
      this.waiting.delete(source);
      if (line.length > 1) this.waiting.set(source, line);
      line.shift()?.();
      return;
    }
    this.running--;
  }
}
