import type { Engine } from '../engines/engine.js';

/** How long the engine keeps listening after the last watch ends, since callers often wait again at once. */
const IDLE_TIMEOUT_MS = 2000;

/** A signal as a watcher gets it. A watcher gets none if signals may have been missed. */
export interface Signal {
  readonly key: string;
  readonly detail?: unknown;
}

type Watcher = (signal?: Signal) => void;

/** PostgreSQL refuses a notification of 8,000 bytes. */
const MAX_SIGNAL_BYTES = 7000;

/** The text to signal, so that the watchers of `key` get `detail`. One that is too long is left out. */
export function withDetail(key: string, detail: unknown): string {
  const text = `${key}\n${JSON.stringify(detail)}`;
  return Buffer.byteLength(text) > MAX_SIGNAL_BYTES ? key : text;
}

function parseSignal(text: string): Signal {
  const [key = '', detail] = text.split('\n');
  return { key, detail: detail === undefined ? undefined : JSON.parse(detail) };
}

/** Passes the engine's signals to the watchers of each key. The engine listens only while there are watchers. */
export class Watchers {
  private readonly byKey = new Map<string, Set<Watcher>>();
  private listening: Promise<() => void> | undefined;
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(private readonly engine: Engine) {}

  /** Resolves once no later change can be missed, to a function that ends the watch. */
  async watch(keys: readonly string[], onChange: Watcher): Promise<() => void> {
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
    const listening = (this.listening ??= this.engine.listen((text) =>
      this.wake(text === undefined ? undefined : parseSignal(text)),
    ));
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

  private wake(signal?: Signal): void {
    const groups = signal ? [this.byKey.get(signal.key) ?? []] : this.byKey.values();
    for (const watchers of groups) for (const onChange of watchers) onChange(signal);
  }
}
