import type { Caller, Work } from './engine.js';

/** Bounds how long a commit holds the event loop. */
export const MAX_WRITES_PER_COMMIT = 128;

export interface Write {
  readonly work: Work<unknown>;
  readonly caller: Caller;
  readonly queuedAt: number;
  readonly resolve: (result: unknown) => void;
  readonly reject: (error: unknown) => void;
}

/**
 * The writes that wait for the one writer. Those of a caller whose writes are slow get commits of their own, in turn
 * with everyone else's, so that a small write waits behind one slow write and not behind all of them.
 */
export class WriteQueue {
  private writes: Write[] = [];
  /** In the order of their turns. */
  private readonly slowCallers = new Set<string>();
  private isSlowCallersTurn = false;

  get length(): number {
    return this.writes.length;
  }

  push(write: Write): void {
    this.writes.push(write);
  }

  /** Returns writes that were taken and not run to the head of the queue. */
  putBack(writes: readonly Write[]): void {
    this.writes.unshift(...writes);
  }

  markSlow({ id }: Caller): void {
    this.slowCallers.add(id);
    this.isSlowCallersTurn = false;
  }

  /** Takes the writes for the next commit. */
  takeBatch(): Write[] {
    const { slowCallers } = this;
    if (slowCallers.size === 0) return this.writes.splice(0, MAX_WRITES_PER_COMMIT);
    const waiting = new Set(this.writes.map(({ caller }) => caller.id));
    for (const id of slowCallers) if (!waiting.has(id)) slowCallers.delete(id);
    const [next] = slowCallers;
    const isTurnOfNext = next !== undefined && (this.isSlowCallersTurn || slowCallers.size === waiting.size);
    this.isSlowCallersTurn = !isTurnOfNext;
    if (isTurnOfNext) slowCallers.delete(next);
    let count = 0;
    const isDue = ({ caller: { id } }: Write): boolean => (isTurnOfNext ? id === next : !slowCallers.has(id));
    return this.takeWhere((write) => isDue(write) && count++ < MAX_WRITES_PER_COMMIT);
  }

  takeWhere(isWanted: (write: Write) => boolean): Write[] {
    const [taken, left]: [Write[], Write[]] = [[], []];
    for (const write of this.writes) (isWanted(write) ? taken : left).push(write);
    this.writes = left;
    return taken;
  }
}
