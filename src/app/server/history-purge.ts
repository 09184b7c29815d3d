import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Store } from '../../store/store.js';

const INTERVAL_MS = 3_600_000;

/** Purges expired history now and every hour. Returns a function that stops it. */
export function startHistoryPurge(store: Store, log: Logger): () => Promise<void> {
  const controller = new AbortController();
  const { signal } = controller;
  async function run(): Promise<void> {
    while (!signal.aborted) {
      await store
        .purgeHistory(signal)
        .catch((error: unknown) => log.warn({ err: error }, 'the history was not purged'));
      await sleep(INTERVAL_MS, undefined, { signal, ref: false }).catch(() => undefined);
    }
  }
  const running = run();
  return () => {
    controller.abort();
    return running;
  };
}
