import { buffer } from 'node:stream/consumers';
import { type HttpReply, type RequestFailure, sendRequest } from '../../client/http-request.js';
import { CONTRACT_VERSION_HEADER, type ContractVersion } from '../../formats/contract/versions.js';
import { partsOf } from '../../formats/soap/envelope.js';
import { REPLY_FORM_HEADER, type ReplyForm } from '../../formats/soap/reply-form.js';
import { CONTENT_TYPES } from '../../formats/soap/reply.js';
import { textIn, type XmlElement } from '../../xml/element.js';
import { ENVELOPE_NS, NS } from '../../xml/namespaces.js';
import { refusalText, toMessage } from './fixture.js';

const TIMEOUT_MS = 60_000;

export function basicAuthorization(user: string, password: string): string {
  return `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;
}

/** An event stream stays open for minutes, so only its first envelope is read and compared. */
async function firstEnvelope({ body }: HttpReply): Promise<Buffer> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of body) {
    bytes = Buffer.concat([bytes, chunk]);
    const end = /<\/(\w+:)?GetStreamingEventsResponse>.*?<\/(\w+:)?Envelope>/s.exec(bytes.toString('latin1'));
    if (end) return bytes.subarray(0, end.index + end[0].length);
  }
  return bytes;
}

/** Sends SOAP requests to one server, as one caller. */
export class Connection {
  /** `soapHeaders` go with each call that this class writes itself. */
  constructor(
    readonly url: string,
    private readonly authorization?: string,
    private readonly soapHeaders = '',
  ) {}

  async post(
    body: Buffer | string,
    soapAction?: string,
    url = this.url,
    { contractVersion, form }: { contractVersion?: ContractVersion; form?: ReplyForm } = {},
  ): Promise<{ status: number; bytes: Buffer }> {
    const headers = {
      'Content-Type': CONTENT_TYPES[body.includes(ENVELOPE_NS['1.2']) ? '1.2' : '1.1'],
      ...(this.authorization !== undefined && { Authorization: this.authorization }),
      ...(soapAction !== undefined && { SOAPAction: soapAction }),
      ...(contractVersion && { [CONTRACT_VERSION_HEADER]: String(contractVersion) }),
      ...(form && { [REPLY_FORM_HEADER]: form }),
    };
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    try {
      const reply = await sendRequest({ url, method: 'POST', headers, body, signal });
      const mayStream = body.includes('GetStreamingEvents');
      return { status: reply.status, bytes: await (mayStream ? firstEnvelope(reply) : buffer(reply.body)) };
    } catch (error) {
      const failure = error as RequestFailure;
      const { message } = failure.kind === 'timed-out' ? (signal.reason as Error) : failure;
      throw new Error(`No reply from ${url}: ${message}`, { cause: error });
    }
  }

  /** Calls an operation and returns its reply's element. Anything but success is an error. */
  async call(operation: string, fields = ''): Promise<XmlElement> {
    const { status, bytes } = await this.post(
      `<s:Envelope xmlns:s="${ENVELOPE_NS['1.1']}" xmlns:m="${NS.m}" xmlns:t="${NS.t}">` +
        `<s:Header><t:RequestServerVersion Version="Exchange2013"/>${this.soapHeaders}</s:Header>` +
        `<s:Body><m:${operation}>${fields}</m:${operation}></s:Body></s:Envelope>`,
    );
    const reply = toMessage(bytes);
    const content = reply.root && partsOf(reply.root).content;
    if (content && textIn(content, 'ResponseCode') === 'NoError') return content;
    throw new Error(`${operation} failed with ${refusalText(reply) ?? `HTTP ${status}`}`);
  }
}
