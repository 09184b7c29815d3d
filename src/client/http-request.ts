import { type ClientRequest, Agent as HttpAgent, type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import { createRequire } from 'node:module';
import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import type { AxiosStatic } from 'axios';

export interface HttpRequest {
  readonly url: string | URL;
  readonly method: string;
  readonly headers: IncomingHttpHeaders;
  readonly body: Buffer | string;
  /** Ends the request, and the reading of its reply. */
  readonly signal?: AbortSignal;
  /** Leaves out the default headers, for a request that is passed on for another client. */
  readonly onlyGivenHeaders?: boolean;
  /** Obeys HTTP_PROXY, HTTPS_PROXY and NO_PROXY. */
  readonly useProxyVariables?: boolean;
  /** From `dedicatedConnection`. Without it, the request uses Node's shared pool. */
  readonly connection?: HttpAgent;
}

export interface HttpReply {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  /** Each WWW-Authenticate header by itself. `headers` has them joined by commas. */
  readonly challenges?: string[];
  /** Decompressed, as it arrives. Leaving the loop early closes the connection. */
  readonly body: AsyncIterable<Buffer>;
}

/** What sending a request or reading its reply throws. It holds nothing of the request, and so no credential. */
export interface RequestFailure extends Error {
  /** `timed-out` means any abort by the signal. The server may have carried such a request out. */
  readonly kind: 'never-sent' | 'untrusted' | 'timed-out' | 'outcome-unknown';
  /** Node's code, or empty. */
  readonly code: string;
}

const NEVER_SENT = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|ENETUNREACH)$/;
/** A certificate that is not trusted, or no TLS where it was expected. */
const TLS_FAILURE_CODE = /CERT|SELF_SIGNED|UNABLE_TO_VERIFY|EPROTO/;

const DEFAULT_HEADERS = { Accept: '*/*', 'Accept-Encoding': 'gzip, deflate', 'User-Agent': 'node' };
/** axios adds each of these unless it is false. */
const NO_DEFAULT_HEADERS = { 'Accept-Encoding': false, 'Content-Type': false, 'User-Agent': false };

const load = createRequire(__filename);

/** Sends one request, and resolves when the reply's headers are in. It follows no redirect, which would carry the credentials elsewhere. */
export async function sendRequest(request: HttpRequest): Promise<HttpReply> {
  const { url, method, body, signal, connection } = request;
  // Loaded on first use, to keep start-up short. import() would load a second copy beside node-soap's.
  const { Axios } = load('axios') as AxiosStatic;
  try {
    const reply = await new Axios({}).request<Readable>({
      adapter: 'http',
      url: url.toString(),
      method,
      data: body.length > 0 ? body : undefined,
      // In the option `headers`, axios would take a header named like a method, such as Link, for a group of headers.
      transformRequest(data: unknown, headers) {
        for (const [name, value] of Object.entries(request.headers)) headers.set(name, value);
        headers.set(request.onlyGivenHeaders ? NO_DEFAULT_HEADERS : DEFAULT_HEADERS, false);
        return data;
      },
      signal,
      maxRedirects: 0,
      validateStatus: null,
      responseType: 'stream',
      proxy: request.useProxyVariables ? undefined : false,
      httpAgent: connection,
      httpsAgent: connection,
    });
    const { res: message } = reply.request as ClientRequest & { res: IncomingMessage };
    return {
      status: reply.status,
      headers: message.headers,
      challenges: message.headersDistinct['www-authenticate'],
      body: chunksOf(reply.data, signal),
    };
  } catch (error) {
    throw toRequestFailure(error, signal);
  }
}

/** The whole body as UTF-8, without a byte order mark. */
export async function replyText({ body }: HttpReply): Promise<string> {
  return new TextDecoder().decode(await buffer(body));
}

/** One connection to the server of `url` that stays open for one caller, as NTLM needs. The caller destroys it. */
export function dedicatedConnection(url: URL): HttpAgent {
  return new (url.protocol === 'https:' ? HttpsAgent : HttpAgent)({ keepAlive: true, maxSockets: 1 });
}

async function* chunksOf(stream: AsyncIterable<Buffer>, signal: AbortSignal | undefined): AsyncGenerator<Buffer> {
  try {
    yield* stream;
  } catch (error) {
    throw toRequestFailure(error, signal);
  }
}

/** An axios error holds the whole request, with its credentials, so only the message and code are kept. */
function toRequestFailure(error: unknown, signal: AbortSignal | undefined): RequestFailure {
  const { code = '', message } = error as NodeJS.ErrnoException;
  const failure = (kind: RequestFailure['kind'], text = message || code): RequestFailure =>
    Object.assign(new Error(text), { kind, code });
  if (signal?.aborted) return failure('timed-out', 'the time ran out');
  if (TLS_FAILURE_CODE.test(code)) return failure('untrusted');
  return failure(NEVER_SENT.test(code) ? 'never-sent' : 'outcome-unknown');
}
