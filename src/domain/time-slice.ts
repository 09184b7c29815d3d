import { setImmediate } from 'node:timers/promises';

/** How long work may hold the event loop before other callers get it. */
const SLICE_MS = 4;

/** Lets long work share the event loop. Make one for the work, and await `pause` between its steps. */
export class TimeSlicer {
  private sliceStart = performance.now();

  /** Once `signal` has aborted, the next pause throws its reason. */
  constructor(private readonly signal?: AbortSignal) {}

  /** Cheap enough to read at every step of a loop, so that only some steps need an `await`. */
  get isDue(): boolean {
    return performance.now() - this.sliceStart >= SLICE_MS;
  }

  /** Resolves at once, unless the slice is used up. */
  async pause(): Promise<void> {
    if (!this.isDue) return;
    await setImmediate();
    this.signal?.throwIfAborted();
    this.sliceStart = performance.now();
  }
}
