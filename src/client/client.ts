import { setTimeout as sleep } from 'node:timers/promises';
import { OPERATION_NAMES } from '../formats/contract/types.generated.js';
import { authorizationOf, checkedUrl } from './connection.js';
import { ServerBusyError, UnavailableError } from './errors.js';
import { DEFAULT_ATTEMPTS, DEFAULT_TIMEOUT_MS, isSafeToRepeat, isTransient, pauseMs } from './retry.js';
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
    const limitMs = timeoutMs + WaitSeconds * 1000 + ConnectionTimeout * 60_000;
    if (urls.length === 0) urls = [await discovery.endpoint(attempts, signal)];
    let inDoubt = false;
    for (let failures = 1; ; failures++) {
      signal?.throwIfAborted();
      const chosen = current;
      const limit = new AbortController();
      const abort = (): void => limit.abort();
      const timer = setTimeout(abort, limitMs);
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
          signal: limit.signal,
        });
      } catch (error) {
        signal?.throwIfAborted();
        inDoubt ||= error instanceof UnavailableError && error.outcomeUnknown;
        const isBusy = error instanceof ServerBusyError;
        // The next call goes elsewhere even if this one cannot be repeated. A busy server is waited for, not dodged.
        if (isTransient(error) && !isBusy && current === chosen) current = (chosen + 1) % urls.length;
        if (!isSafeToRepeat(error, operation, ifVersion !== undefined) || failures >= attempts * urls.length) {
          // The last attempt may never have left, while an earlier one went through.
          throw inDoubt && isTransient(error) ? new UnavailableError(error.message, true) : error;
        }
        if (isBusy || failures % urls.length === 0)
          await sleep(pauseMs(error, failures / urls.length), undefined, { signal });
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
