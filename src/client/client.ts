import { setTimeout as sleep } from 'node:timers/promises';
import { OPERATION_NAMES } from '../formats/contract/types.generated.js';
import { authorizationOf, checkedUrl } from './connection.js';
import { ServerBusyError, UnavailableError } from './errors.js';
import { backoffMs, DEFAULT_ATTEMPTS, DEFAULT_TIMEOUT_MS, isSafeToRetry, isTransient } from './retry.js';
import { SharedDiscovery } from './shared-discovery.js';
import { Subscription } from './subscription.js';
import { attemptCall } from './transport.js';
import type { CallOptions, ClientOptions, ContactStoreClient, Operations } from './types.js';

/** A typed client of this server, or of Exchange. It connects when it is first called, and needs no closing. */
export function createClient(options: ClientOptions): ContactStoreClient {
  const { user, password, token, culture, timeoutMs = DEFAULT_TIMEOUT_MS } = options;
  let urls = [options.url ?? []].flat().map(checkedUrl);
  const address = options.mailbox ?? user;
  if (urls.length === 0 && address === undefined)
    throw new TypeError('A client needs a url, or an address to discover one for.');
  if (token === undefined && (user === undefined || password === undefined))
    throw new TypeError('A client needs a user and a password, or a token.');
  const authorization = authorizationOf(options);
  const discovery = new SharedDiscovery(address ?? '', options);
  let current = 0;

  async function call(operation: string, request: object = {}, given: CallOptions = {}): Promise<object> {
    const { mailbox = options.mailbox, attempts = options.attempts ?? DEFAULT_ATTEMPTS, ifVersion, signal } = given;
    const { WaitSeconds = 0, ConnectionTimeout = 0 } = request as Partial<Record<string, number>>;
    const attemptTimeoutMs = timeoutMs + WaitSeconds * 1000 + ConnectionTimeout * 60_000;
    if (urls.length === 0) urls = [await discovery.endpoint(attempts, signal)];
    let outcomeUnknown = false;
    for (let failures = 1; ; failures++) {
      signal?.throwIfAborted();
      const chosen = current;
      const timeout = new AbortController();
      const abort = (): void => timeout.abort();
      const timer = setTimeout(abort, attemptTimeoutMs);
      signal?.addEventListener('abort', abort);
      try {
        return await attemptCall({
          url: urls[chosen] ?? '',
          operation,
          request,
          authorization,
          mailbox,
          culture,
          ifVersion,
          signal: timeout.signal,
        });
      } catch (error) {
        signal?.throwIfAborted();
        outcomeUnknown ||= error instanceof UnavailableError && error.outcomeUnknown;
        const isBusy = error instanceof ServerBusyError;
        // Fail over even if this call cannot be retried, for the next call's sake. A busy server is waited for instead.
        if (isTransient(error) && !isBusy && current === chosen) current = (chosen + 1) % urls.length;
        if (!isSafeToRetry(error, operation, ifVersion !== undefined) || failures >= attempts * urls.length) {
          // An earlier attempt may have succeeded even if the last was never sent.
          throw outcomeUnknown && isTransient(error) ? new UnavailableError(error.message, true) : error;
        }
        if (isBusy || failures % urls.length === 0)
          await sleep(backoffMs(error, failures / urls.length), undefined, { signal });
      } finally {
        clearTimeout(timer);
        signal?.removeEventListener('abort', abort);
      }
    }
  }

  const methods = OPERATION_NAMES.map((name) => [
    name,
    (request?: object, given?: CallOptions) => call(name, request, given),
  ]);
  const operations = Object.fromEntries(methods) as Operations;
  return { ...operations, contactListSubscription: (given = {}) => new Subscription(operations, given) };
}
