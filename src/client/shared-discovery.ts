import { discoverEndpoint } from './discover.js';
import { isTransient } from './retry.js';
import type { ClientOptions } from './types.js';

interface Lookup {
  readonly endpoint: Promise<string>;
  readonly attempts: number;
  readonly stop: AbortController;
  waiting: number;
}

/** Shares one Autodiscover lookup among concurrent calls. Each call keeps its own signal and number of attempts. */
export class SharedDiscovery {
  private lookup: Lookup | undefined;

  constructor(
    private readonly address: string,
    private readonly options: ClientOptions,
  ) {}

  async endpoint(attempts: number, signal?: AbortSignal): Promise<string> {
    for (let left = attempts; ;) {
      signal?.throwIfAborted();
      const lookup = (this.lookup ??= this.start(left));
      try {
        return await this.waitFor(lookup, signal);
      } catch (error) {
        signal?.throwIfAborted();
        left -= lookup.attempts;
        if (left <= 0 || !isTransient(error)) throw error;
      }
    }
  }

  private start(attempts: number): Lookup {
    const stop = new AbortController();
    const endpoint = discoverEndpoint(this.address, { ...this.options, attempts }, stop.signal).finally(() => {
      if (this.lookup?.stop === stop) this.lookup = undefined;
    });
    return { endpoint, attempts, stop, waiting: 0 };
  }

  private async waitFor(lookup: Lookup, signal: AbortSignal | undefined): Promise<string> {
    let onAbort = (): void => undefined;
    const left = new Promise<never>((_, reject) => (onAbort = reject));
    signal?.addEventListener('abort', onAbort);
    lookup.waiting++;
    try {
      return await Promise.race([lookup.endpoint, left]);
    } finally {
      signal?.removeEventListener('abort', onAbort);
      // A lookup that no call waits for is aborted, or it would keep the process alive.
      if (--lookup.waiting === 0) {
        if (this.lookup === lookup) this.lookup = undefined;
        lookup.stop.abort();
      }
    }
  }
}
