import type { Engine } from '../engines/engine.js';

/** How long the engine keeps listening after the last watch ends, since callers often wait again at once. */
const IDLE_TIMEOUT_MS = 2000;

/** Passes the engine's signals to the watchers of each key. The engine listens only while there are watchers. */
export class Watchers {
  private readonly byKey = new Map<string, Set<() => void>>();
  private listening: Promise<() => void> | undefined;
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(private readonly engine: Engine) {}

  /** Resolves once no later change can be missed, to a function that ends the watch. */
  async watch(keys: readonly string[], onChange: () => void): Promise<() => void> {
    for (const key of keys) this.byKey.set(key, (this.byKey.get(key) ?? new Set()).add(onChange));
    const end = (): void => {
      for (const key of keys) {
        const watchers = this.byKey.get(key);
        if (watchers?.delete(onChange) && watchers.size === 0) this.byKey.delete(key);
      }
      clearTimeout(this.idleTimer);
      if (this.byKey.size === 0) this.idleTimer = setTimeout(() => this.close(), IDLE_TIMEOUT_MS).unref();
    };
    clearTimeout(this.idleTimer);
    const listening = (this.listening ??= this.engine.listen((key) => this.wake(key)));
    await listening.catch((error: unknown) => {
      if (this.listening === listening) this.listening = undefined;
      end();
      throw error;
    });
    return end;
  }

  close(): void {
    clearTimeout(this.idleTimer);
    this.listening?.then(
      (stop) => stop(),
      () => undefined,
    );
    this.listening = undefined;
  }

  private wake(key?: string): void {
    const groups = key === undefined ? this.byKey.values() : [this.byKey.get(key) ?? []];
    for (const watchers of groups) for (const onChange of watchers) onChange();
  }
}
