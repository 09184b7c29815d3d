import type * as http from 'node:http';
import type { Socket } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { dedicatedConnection, sendRequest } from '../../client/http-request.js';
import { Refusal } from '../../domain/refusal.js';
import { ENDPOINT_PATH, endpointAt } from '../../formats/contract/endpoint.js';
import { Fault } from '../../formats/soap/fault.js';
import { faultReply, versionOfContentType } from '../../formats/soap/reply.js';
import { contentTypeParameter, soapAction } from '../../formats/soap/transport-headers.js';
import { endpointFor } from '../../fronts/http/addressing.js';
import { Listener } from '../../fronts/http/listener.js';
import { readBody } from '../../fronts/http/request-body.js';
import { sendReply } from '../../fronts/http/send-reply.js';
import { loadXmlParser } from '../../xml/libxml2.js';
import { silentLog } from '../server/log.js';
import { toMessage } from './fixture.js';
import { type FinishStep, Recording } from './recording.js';

export interface RecorderOptions {
  readonly target: string;
  readonly out: string;
  readonly port: number;
  readonly onProgress: (line: string) => void;
}

const MAX_REQUEST_BYTES = 2 ** 26;
/** Hop-by-hop headers, and those that are wrong once the body has been decompressed. */
const UNFORWARDED_HEADERS =
  /^(connection|keep-alive|proxy-.*|te|transfer-encoding|upgrade|host|expect|accept-encoding|content-(length|encoding))$/;

/** A proxy on loopback that passes calls on to one server, and records them. */
export async function startRecorder(options: RecorderOptions): Promise<{ url: string; close(): Promise<number> }> {
  await loadXmlParser();
  const target = new URL(endpointAt(options.target));
  const recording = new Recording(options.out, target.href, options.onProgress);
  const proxy = new RecordingProxy(target, recording, options.onProgress);
  const listener = await Listener.open((request, response) => proxy.handle(request, response), {
    host: '127.0.0.1',
    port: options.port,
    log: silentLog(),
  });
  return { url: endpointAt(listener.origin), close: () => listener.close(5000).then(() => recording.stepCount) };
}

class RecordingProxy {
  /** Exchange ties an NTLM handshake to its connection, so each client connection has one of its own. */
  private readonly agents = new WeakMap<Socket, http.Agent>();

  constructor(
    private readonly target: URL,
    private readonly recording: Recording,
    private readonly onProgress: (line: string) => void,
  ) {}

  async handle(request: http.IncomingMessage, response: http.ServerResponse): Promise<void> {
    try {
      await this.relay(request, response);
    } catch (error) {
      const message = `The recorder could not relay a call to ${this.target.host}: ${(error as Error).message}`;
      this.onProgress(message);
      if (response.headersSent) throw error;
      const fault =
        error instanceof Refusal ? error : new Fault('ErrorInternalServerTransientError', message, { httpStatus: 502 });
      await sendReply(request, response, faultReply(versionOfContentType(request.headers['content-type']), fault));
    }
  }

  private async relay(request: http.IncomingMessage, response: http.ServerResponse): Promise<void> {
    const url = this.targetUrl(request.url ?? '/');
    const body = await readBody(request, response, MAX_REQUEST_BYTES);
    const finish =
      request.method === 'POST' && url.pathname === this.target.pathname ? await this.begin(request, body) : undefined;

    const reply = await sendRequest({
      url,
      method: request.method ?? 'GET',
      headers: forwardedHeaders(request.headers),
      onlyGivenHeaders: true,
      body,
      connection: this.agentFor(request.socket),
    });
    const { status, headers, challenges } = reply;
    let bytes: Buffer = await buffer(reply.body);
    finish?.(status, toMessage(bytes, contentTypeParameter(headers, 'charset')));

    // The WSDL must name the proxy, or a client generated from it would bypass the recording.
    if (request.method === 'GET') bytes = withAddress(bytes, endpointFor(request, { behindProxy: false }));
    response.writeHead(status, {
      ...forwardedHeaders(headers),
      ...(challenges && { 'www-authenticate': challenges }),
      'content-length': bytes.length,
    });
    response.end(bytes);
  }

  private async begin({ headers }: http.IncomingMessage, body: Buffer): Promise<FinishStep | undefined> {
    const message = toMessage(body, contentTypeParameter(headers, 'charset'));
    if (message.root)
      return this.recording.begin({ message, authorization: headers.authorization, soapAction: soapAction(headers) });
    if (body.length > 0)
      this.onProgress(
        'Not recorded: a request that is not well-formed, in which a password could not be found for sure.',
      );
    return undefined;
  }

  /** Takes only the path and query of a request, so that nothing but the target is ever called. */
  private targetUrl(requested: string): URL {
    const { pathname, search } = new URL(requested, 'http://localhost');
    const url = new URL(this.target);
    const isEndpoint = [ENDPOINT_PATH, url.pathname].some(
      (path) => path.toLowerCase() === pathname.replace(/\/$/, '').toLowerCase(),
    );
    if (!isEndpoint) url.pathname = pathname.replace(/^\/ews\//i, () => url.pathname.replace(/[^/]*$/, ''));
    url.search = search;
    return url;
  }

  private agentFor(socket: Socket): http.Agent {
    const known = this.agents.get(socket);
    if (known) return known;
    const agent = dedicatedConnection(this.target);
    this.agents.set(
      socket.on('close', () => agent.destroy()),
      agent,
    );
    return agent;
  }
}

function forwardedHeaders(headers: http.IncomingHttpHeaders): http.IncomingHttpHeaders {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !UNFORWARDED_HEADERS.test(name)));
}

function withAddress(wsdl: Buffer, url: string): Buffer {
  return Buffer.from(
    wsdl.toString('latin1').replace(/(?<=:address\s+location=")[^"]*/g, () => url),
    'latin1',
  );
}
