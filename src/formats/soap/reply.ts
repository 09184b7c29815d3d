import type { Refusal } from '../../domain/refusal.js';
import { escapeXml } from '../../xml/escape.js';
import { ENVELOPE_NS, NS, type SoapVersion } from '../../xml/namespaces.js';
import type { XmlProblem } from '../../xml/problem.js';
import type { Field } from '../contract/schema-model.js';
import type { ElementWriter } from './element-writer.js';
import { faultStatusOf } from './errors.js';
import { Fault } from './fault.js';
import type { ReplyForm } from './reply-form.js';
import { SERVER_VERSION_INFO } from './server-version.js';

export interface Reply {
  readonly status: number;
  readonly contentType: string;
  readonly body: Buffer;
  readonly headers?: Readonly<Record<string, string>>;
}

/** A reply whose body is written as its chunks are read. */
export interface UnwrittenReply extends Omit<Reply, 'body'> {
  readonly chunks: Iterable<Buffer>;
}

export const CONTENT_TYPES: Readonly<Record<SoapVersion, string>> = {
  '1.1': 'text/xml; charset=utf-8',
  '1.2': 'application/soap+xml; charset=utf-8',
};

/** For a request whose envelope cannot be read. */
export function versionOfContentType(contentType = ''): SoapVersion {
  return /^\s*application\/soap\+xml/i.test(contentType) ? '1.2' : '1.1';
}

const DECLARATION = '<?xml version="1.0" encoding="utf-8"?>';

const startOf = (version: SoapVersion, headers = '', s = 's:', declaration = DECLARATION): Buffer =>
  Buffer.from(
    declaration +
      `<${s}Envelope xmlns${s && ':s'}="${ENVELOPE_NS[version]}" xmlns:m="${NS.m}" xmlns:t="${NS.t}" xmlns:u="${NS.u}">` +
      `<${s}Header>${SERVER_VERSION_INFO}${headers}</${s}Header><${s}Body>`,
  );
const ENVELOPE_START = { '1.1': startOf('1.1'), '1.2': startOf('1.2') };
const ENVELOPE_END = Buffer.from('</s:Body></s:Envelope>');
const STREAMED_END = Buffer.from('</Body></Envelope>');

interface ResponseOptions {
  readonly headers?: string;
  /** Set for a part of a stream. */
  readonly streamForm?: ReplyForm;
}

/** The Managed API reads a stream as one run of XML, in which a declaration has no place. */
const streamDeclaration = (form: ReplyForm): string => (form === 'exchange' ? '' : DECLARATION);

/** The envelopes of a stream have no prefix, since ews-javascript-api and Evolution find them by their text. */
export function responseReply(
  version: SoapVersion,
  writer: ElementWriter,
  element: Field,
  response: object,
  { headers, streamForm }: ResponseOptions = {},
): UnwrittenReply {
  const single = headers ? startOf(version, headers) : ENVELOPE_START[version];
  const chunks = streamForm
    ? writer.chunks(element, response, startOf(version, headers, '', streamDeclaration(streamForm)), STREAMED_END)
    : writer.chunks(element, response, single, ENVELOPE_END);
  return { status: 200, contentType: CONTENT_TYPES[version], chunks };
}

/** `streamForm` is set for a fault that ends a stream. */
export function faultReply(version: SoapVersion, fault: Refusal, streamForm?: ReplyForm): Reply {
  const content = Buffer.from(
    `<s:Fault xmlns:e="${NS.e}">${version === '1.1' ? fault11(fault) : fault12(fault)}</s:Fault>`,
  );
  const start = streamForm ? startOf(version, '', 's:', streamDeclaration(streamForm)) : ENVELOPE_START[version];
  const status = faultStatusOf(fault);
  // DavMail parses a body only if its type has "utf-8" in lower case, and then takes ErrorAccessDenied for a 403.
  const contentType = status === 401 ? CONTENT_TYPES[version].replace('utf-8', 'UTF-8') : CONTENT_TYPES[version];
  return { status, contentType, body: Buffer.concat([start, content, ENVELOPE_END]) };
}

/** The children of a SOAP 1.1 Fault have no namespace: JAX-WS throws if they do. */
function fault11(fault: Refusal): string {
  const code = violationOf(fault)?.kind === 'not-understood' ? 's:MustUnderstand' : `t:${fault.code}`;
  return (
    `<faultcode>${code}</faultcode><faultstring xml:lang="en-US">${escapeXml(fault.message)}</faultstring>` +
    `<detail>${detail(fault)}</detail>`
  );
}

function fault12(fault: Refusal): string {
  const side = /^Error(InternalServer|ServerBusy)/.test(fault.code) ? 'Receiver' : 'Sender';
  const code = violationOf(fault)?.kind === 'not-understood' ? 'MustUnderstand' : side;
  return (
    `<s:Code><s:Value>s:${code}</s:Value><s:Subcode><s:Value>t:${fault.code}</s:Value></s:Subcode></s:Code>` +
    `<s:Reason><s:Text xml:lang="en-US">${escapeXml(fault.message)}</s:Text></s:Reason>` +
    `<s:Detail>${detail(fault)}</s:Detail>`
  );
}

const violationOf = (refusal: Refusal): XmlProblem | undefined =>
  refusal instanceof Fault ? refusal.violation : undefined;

function detail(refusal: Refusal): string {
  const { code, message, retryAfterMs } = refusal;
  const violation = violationOf(refusal);
  const summary = `<e:ResponseCode>${code}</e:ResponseCode><e:Message>${escapeXml(message)}</e:Message>`;
  if (retryAfterMs !== undefined) {
    return `${summary}<t:MessageXml><t:Value Name="BackOffMilliseconds">${retryAfterMs}</t:Value></t:MessageXml>`;
  }
  if (!violation) return summary;
  return (
    `${summary}<t:MessageXml><t:LineNumber>${violation.place.line}</t:LineNumber>` +
    `<t:LinePosition>${violation.place.position}</t:LinePosition>` +
    `<t:Violation>${escapeXml(violation.reason)}</t:Violation></t:MessageXml>`
  );
}
