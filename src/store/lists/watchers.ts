import type { Engine } from '../engines/engine.js';

/** A caller who waits again at once should find the engine still listening. */
const LINGER_MS = 2000;

/** Tells those who wait of the signals that concern them. The engine listens only while someone does. */
export class Watchers {
  private readonly byKey = new Map<string, Set<() => void>>();
  private listening: Promise<() => void> | undefined;
  private lingering: NodeJS.Timeout | undefined;

  constructor(private readonly engine: Engine) {}

  /** Resolves once no later change can be missed, to a function that ends the watch. */
  async watch(keys: readonly string[], onChange: () => void): Promise<() => void> {
    for (const key of keys) this.byKey.set(key, (this.byKey.get(key) ?? new Set()).add(onChange));
    const end = (): void => {
      for (const key of keys) {
        const watchers = this.byKey.get(key);
        if (watchers?.delete(onChange) && watchers.size === 0) this.byKey.delete(key);
      }
      clearTimeout(this.lingering);
      if (this.byKey.size === 0) this.lingering = setTimeout(() => this.close(), LINGER_MS).unref();
    };
    clearTimeout(this.lingering);
    const listening = (this.listening ??= this.engine.listen((key) => this.wake(key)));
    await listening.catch((error: unknown) => {
      if (this.listening === listening) this.listening = undefined;
      end();
      throw error;
    });
    return end;
  }

  close(): void {
    clearTimeout(this.lingering);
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
