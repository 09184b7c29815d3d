import { discoverEndpoint } from './discover.js';
import { isTransient } from './retry.js';
import type { ClientOptions } from './types.js';

interface Search {
  readonly endpoint: Promise<string>;
  readonly attempts: number;
  readonly stop: AbortController;
  waiting: number;
}

/** One search for the endpoint, for all the calls that need it at a time. Each keeps its own signal and attempts. */
export class SharedDiscovery {
  private search: Search | undefined;

  constructor(
    private readonly address: string,
    private readonly options: ClientOptions,
  ) {}

  async endpoint(attempts: number, signal?: AbortSignal): Promise<string> {
    for (let left = attempts; ;) {
      signal?.throwIfAborted();
      const search = (this.search ??= this.start(left));
      try {
        return await this.waitFor(search, signal);
      } catch (error) {
        signal?.throwIfAborted();
        left -= search.attempts;
        if (left <= 0 || !isTransient(error)) throw error;
      }
    }
  }

  private start(attempts: number): Search {
    const stop = new AbortController();
    const endpoint = discoverEndpoint(this.address, { ...this.options, attempts }, stop.signal).finally(() => {
      if (this.search?.stop === stop) this.search = undefined;
    });
    return { endpoint, attempts, stop, waiting: 0 };
  }

  private async waitFor(search: Search, signal: AbortSignal | undefined): Promise<string> {
    let leave = (): void => undefined;
    const left = new Promise<never>((_, reject) => (leave = reject));
    signal?.addEventListener('abort', leave);
    search.waiting++;
    try {
      return await Promise.race([search.endpoint, left]);
    } finally {
      signal?.removeEventListener('abort', leave);
      // A search that no one waits for would keep the process alive.
      if (--search.waiting === 0) {
        if (this.search === search) this.search = undefined;
        search.stop.abort();
      }
    }
  }
}
