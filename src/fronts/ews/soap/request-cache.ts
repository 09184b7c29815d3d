import { LRUCache } from 'lru-cache';
import type { SoapVersion } from '../../../xml/namespaces.js';
import type { HttpCall } from '../../http/http-call.js';
import { ACCESS_MODES } from '../operations/access-modes.js';
import type { BoundRequest } from '../pipeline.js';

export interface CachedRequest {
  readonly version: SoapVersion;
  readonly bound: BoundRequest;
}

/** Enough for the presence of 300 contacts. V8 hashes a key of over 16,383 characters by its length alone. */
const MAX_REQUEST_BYTES = 15 * 1024;
const MAX_HEADER_LENGTH = 512;
const MAX_BYTES = 2 * 2 ** 20;

function deepFreeze(value: unknown): void {
  if (typeof value === 'object' && value !== null && !Object.isFrozen(value))
    Object.values(Object.freeze(value)).forEach(deepFreeze);
}

/**
 * Small requests that were valid, in the form that node-soap bound them to. Clients repeat the same few reads byte for
 * byte, and parsing, validating and dispatching one costs as much as all the rest of a cached reply.
 */
export class RequestCache {
  private readonly entries = new LRUCache<string, CachedRequest>({
    maxSize: MAX_BYTES,
    // An estimate for the key and the bound request.
    sizeCalculation: (_, key) => 4 * key.length + 1000,
  });

  /** All that decides how a request is read. Undefined for one that is too large to keep. */
  keyOf({ body, headers }: Pick<HttpCall, 'body' | 'headers'>): string | undefined {
    if (body.length > MAX_REQUEST_BYTES) return undefined;
    const labels = `${headers['content-type'] ?? ''}\n${String(headers.soapaction ?? '')}\n`;
    return labels.length > MAX_HEADER_LENGTH ? undefined : labels + body.toString('latin1');
  }

  get(key: string): CachedRequest | undefined {
    return this.entries.get(key);
  }

  /** The envelope must hold no credential. Writes seldom repeat, and would only push the reads out. */
  add(key: string, request: CachedRequest): void {
    if (ACCESS_MODES[request.bound.operation.name] !== 'read') return;
    // Every later call shares it.
    deepFreeze(request.bound.request);
    this.entries.set(key, request);
  }
}
