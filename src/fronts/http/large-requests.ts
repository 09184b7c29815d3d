import { setTimeout as sleep } from 'node:timers/promises';
import { FairQueue } from '../../domain/fair-queue.js';
import { Refusal } from '../../domain/refusal.js';
import { Tally } from '../../domain/tally.js';

/** Reading a request up to this size takes a few milliseconds. */
const SMALL_REQUEST_BYTES = 16 * 1024;
const MAX_QUEUED_MIB_PER_KEY = 128;
const MAX_PAUSE_MS = 20;

/** Lets other calls run, for a quarter of the time since the last pause. */
export type Pause = () => Promise<void> | undefined;

const queue = new FairQueue({ concurrency: 1 });
const queuedBytes = new Tally();

/**
 * Parses, validates or binds a request. None of these steps can be cut short, so large requests are read one at a time,
 * in turn for each `key`, and with a pause after each step.
 */
export async function readInTurn<Result>(
  key: string,
  bytes: number,
  read: (pause: Pause) => Promise<Result> | Result,
): Promise<Result> {
  if (bytes <= SMALL_REQUEST_BYTES) return read(() => undefined);
  if (queuedBytes.of(key) >= MAX_QUEUED_MIB_PER_KEY * 2 ** 20)
    throw Refusal.busy('Too many large requests are waiting.', 1000);
  queuedBytes.add(key, bytes);
  return queue.run(key, async () => {
    let start = performance.now();
    const pause = async (): Promise<void> => {
      await sleep(Math.min((performance.now() - start) / 4, MAX_PAUSE_MS));
      start = performance.now();
    };
    try {
      return await read(pause);
    } finally {
      queuedBytes.add(key, -bytes);
      await pause();
    }
  });
}
