import type { Engine } from '../engines/engine.js';

/** A caller who waits again at once should find the engine still listening. */
const LINGER_MS = 2000;

/** Tells those who wait on a mailbox of its changes. The engine listens only while someone does. */
export class Watchers {
  private readonly byMailbox = new Map<string, Set<() => void>>();
  private listening: Promise<() => void> | undefined;
  private lingering: NodeJS.Timeout | undefined;

  constructor(private readonly engine: Engine) {}

  /** Resolves once no later change can be missed, to a function that ends the watch. */
  async watch(mailboxId: string, onChange: () => void): Promise<() => void> {
    const watchers = this.byMailbox.get(mailboxId) ?? new Set();
    this.byMailbox.set(mailboxId, watchers.add(onChange));
    const end = (): void => {
      if (watchers.delete(onChange) && watchers.size === 0) this.byMailbox.delete(mailboxId);
      clearTimeout(this.lingering);
      if (this.byMailbox.size === 0) this.lingering = setTimeout(() => this.close(), LINGER_MS).unref();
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

  private wake(mailboxId?: string): void {
    const groups = mailboxId === undefined ? this.byMailbox.values() : [this.byMailbox.get(mailboxId) ?? []];
    for (const watchers of groups) for (const onChange of watchers) onChange();
  }
}
