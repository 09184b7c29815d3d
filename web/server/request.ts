import type { JsonError } from '../../src/fronts/console/api.js';
import type { Requests, Responses } from '../../src/formats/contract/types.generated.js';

/** A failed request, with a message that can be shown to the user. */
export class RequestError extends Error {
  constructor(
    message: string,
    /** 0 if the server did not answer. */
    readonly status: number,
    /** The field or header at fault. */
    readonly field?: string,
  ) {
    super(message);
  }
}

/** Emits `refused` when the server rejects the session cookie of a request, and `signing-out` before a sign-out. */
export const sessionEvents = new EventTarget();

interface Options {
  readonly method?: 'GET' | 'POST' | 'DELETE';
  readonly body?: BodyInit;
  readonly signal?: AbortSignal;
  readonly headers?: Readonly<Record<string, string>>;
}

export async function request<Result>(
  path: string,
  { body, method = body === undefined ? 'GET' : 'POST', signal, headers }: Options = {},
): Promise<Result> {
  const response = await fetch(`console/${path}`, {
    method,
    body,
    signal,
    headers: { ...headers, 'X-Requested-With': 'console' },
  }).catch(() => undefined);
  const result: unknown = await response?.json().catch(() => undefined);
  signal?.throwIfAborted();
  if (!response || (response.ok && result === undefined))
    throw new RequestError('The server cannot be reached. Check your connection, and that it is running.', 0);
  if (response.ok) return result as Result;
  if (response.status === 401 && path !== 'session') sessionEvents.dispatchEvent(new Event('refused'));
  // An error from a proxy does not have our JSON fields.
  const { MessageText, Field } = (result ?? {}) as Partial<JsonError>;
  const advice = response.status === 413 ? 'The request is too large for it.' : 'Try again, or tell the operator.';
  throw new RequestError(
    MessageText ?? `The server or its proxy answered HTTP ${response.status}. ${advice}`,
    response.status,
    Field,
  );
}

export function post<Result = object>(path: string, value: object, signal?: AbortSignal): Promise<Result> {
  return request(path, { body: JSON.stringify(value), signal });
}

/** One of the store's operations, as JSON. */
export function call<Name extends keyof Requests>(
  name: Name,
  fields: Requests[Name],
  signal?: AbortSignal,
): Promise<Responses[Name]> {
  return post(`call/${name}`, fields, signal);
}

export const VERSION_CONDITION = 'X-If-List-Version';

/** Like `call`, but a change is refused unless the list is at this version. */
export function callIfListAt(version: number, stamp: string): typeof call {
  const headers = { [VERSION_CONDITION]: `${version} ${stamp}` };
  return (name, fields, signal) => request(`call/${name}`, { body: JSON.stringify(fields), signal, headers });
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
