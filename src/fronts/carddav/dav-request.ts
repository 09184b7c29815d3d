import type { IncomingHttpHeaders } from 'node:http';
import type { Call } from '../../core/calls/call.js';
import { Home } from '../../domain/carddav/home.js';
import type { Allocation } from '../../domain/reply/memory.js';
import { badRequest } from '../../formats/dav/dav-refusal.js';
import { MULTISTATUS_END, MULTISTATUS_START } from '../../formats/dav/multistatus.js';
import { XML_CONTENT_TYPE } from '../../formats/dav/names.js';
import { parseRequestXml } from '../../formats/dav/request-xml.js';
import type { Reply } from '../../formats/soap/reply.js';
import { contentTypeParameter } from '../../formats/soap/transport-headers.js';
import type { XmlElement } from '../../xml/element.js';
import { loadXmlParser } from '../../xml/libxml2.js';
import { type Addressing, siteFor } from '../http/addressing.js';
import type { HttpContext } from '../http/front.js';
import type { BodyLimits } from '../http/large-body.js';
import { readInTurn } from '../http/large-requests.js';
import { StreamedReply } from '../http/streamed-reply.js';
import { Hrefs, pathIn, type Target, targetAt } from './paths.js';

export interface CardDavOptions extends Addressing, BodyLimits {
  readonly maxDepth: number;
  readonly keepBodies: boolean;
}

/** `prefix` is the path of the public URL, or empty. */
export type FrontSettings = CardDavOptions & { readonly prefix: string };

export const emptyReply = (status: number, headers?: Reply['headers']): Reply => ({
  status,
  headers,
  contentType: '',
  body: Buffer.alloc(0),
});

export const xmlReply = (status: number, xml: string, headers?: Reply['headers']): Reply => ({
  status,
  headers,
  contentType: XML_CONTENT_TYPE,
  body: Buffer.from(xml),
});

/** One request of a caller who is signed in and admitted. */
export class DavRequest {
  readonly headers: IncomingHttpHeaders;
  readonly target: Target;
  readonly hrefs: Hrefs;
  readonly home: Home;

  /** `logFailure` is for a failure of our own that does not end the request. */
  constructor(
    readonly call: Call,
    readonly context: HttpContext,
    readonly body: Buffer,
    readonly settings: FrontSettings,
    private readonly allocation: Allocation,
    readonly logFailure: (error: unknown) => void,
  ) {
    this.headers = context.request.headers;
    this.target = targetAt(pathIn(context.request.url ?? ''));
    this.hrefs = new Hrefs(settings.prefix, call.owner.address);
    this.home = new Home(call.mailbox, call.directory, call.culture);
  }

  get charset(): string | undefined {
    return contentTypeParameter(this.headers, 'charset');
  }

  /** Undefined if the header is absent. */
  get depth(): '0' | '1' | 'infinity' | undefined {
    const given = this.header('depth')?.toLowerCase();
    if (given === undefined || given === '0' || given === '1' || given === 'infinity') return given;
    throw badRequest('Depth must be 0, 1 or infinity.');
  }

  header(name: string): string | undefined {
    return this.headers[name]?.toString().trim();
  }

  /** Whether a URL has no host, or one by which this caller reaches us. */
  isOwnUrl(url: string): boolean {
    if (url.startsWith('/')) return true;
    const hostOf = (text: string): string | undefined => (URL.canParse(text) ? new URL(text).hostname : undefined);
    const own = [siteFor(this.context.request, this.settings), `http://${this.headers.host ?? ''}`];
    return own.some((site) => hostOf(site) !== undefined && hostOf(site) === hostOf(url));
  }

  /** Runs a step whose time grows with the body, in turn with those of other callers. */
  inTurn<Result>(read: () => Promise<Result> | Result): Promise<Result> {
    return readInTurn(this.call.caller.address, this.body.length, read);
  }

  /** The root of the body, or undefined if that is empty. */
  async xml(): Promise<XmlElement | undefined> {
    await loadXmlParser();
    return this.inTurn(() => parseRequestXml(this.body, this.charset, this.settings.maxDepth));
  }

  /** A 207, of the responses that `write` adds. */
  async multistatus(write: (reply: StreamedReply) => Promise<void> | void): Promise<Reply> {
    const head = { status: 207, contentType: XML_CONTENT_TYPE };
    const reply = new StreamedReply(this.context.response, head, this.allocation, () => this.call.revalidate());
    reply.add(MULTISTATUS_START);
    await write(reply);
    reply.add(MULTISTATUS_END);
    return reply.end();
  }
}
