import type { IncomingHttpHeaders } from 'node:http';
import type { Fault } from '../contract/fault.js';
import { ENVELOPE_NS, NS } from '../contract/namespaces.js';
import type { Field } from '../contract/schema-model.js';
import { CONTEXT_HEADERS, VERSION_HEADER } from '../json/endpoint.js';
import { fieldAtFault, type JsonError, statusOf } from '../json/errors.js';
import { openApi } from '../json/openapi.js';
import { FieldFault, parseJson, RequestXml } from '../json/request.js';
import { jsonValue } from '../json/response.js';
import { type Envelope, parseEnvelope } from '../soap/envelope.js';
import type { Reply } from '../soap/reply.js';
import { contentTypeParameter } from '../soap/transport-headers.js';
import { decodeXml } from '../xml/decode.js';
import { escapeXml } from '../xml/escape.js';
import { OverLimit, XmlProblem } from '../xml/problem.js';
import { type Answer, responseOf } from './answer.js';
import type { Calls } from './calls.js';
import { keptJson } from './kept-bodies.js';
import type { Outcome, Pipeline } from './pipeline.js';
import type { Received } from './received.js';
import type { ServiceOptions } from './soap-service.js';

/** The Envelope and the Body. */
const LEVELS_AROUND = 2;

export function jsonReply(value: unknown, status = 200, headers?: Reply['headers']): Reply {
  return { status, headers, contentType: 'application/json; charset=utf-8', body: Buffer.from(JSON.stringify(value)) };
}

export function jsonFaultReply(fault: Fault): Reply {
  const { code, message, violation, httpStatus, backOffMs } = fault;
  const error: JsonError = {
    ResponseClass: 'Error',
    ResponseCode: code,
    MessageText: violation?.reason ?? message,
    Field: (fault instanceof FieldFault && fault.field) || undefined,
    BackOffMilliseconds: backOffMs,
  };
  // SOAP has 500 for nearly every fault. Any other status already says what it should.
  const status = httpStatus === 500 ? statusOf(code) : httpStatus;
  return jsonReply(
    error,
    status,
    backOffMs === undefined ? undefined : { 'Retry-After': String(Math.ceil(backOffMs / 1000)) },
  );
}

function refusalReply(answer: Answer, response: Field, request: unknown): Reply {
  const { ResponseCode = 'ErrorInvalidArgument', MessageText = '', refusal } = answer.results?.[0] ?? answer;
  const Field = refusal && fieldAtFault(refusal, request);
  const error: JsonError = { ResponseClass: 'Error', ResponseCode, MessageText, Field };
  const whole = jsonValue(refusal?.details ?? {}, response.type) as Record<string, unknown>;
  const details = Object.entries(whole).filter(([name]) => name in (refusal?.details ?? {}));
  return jsonReply({ ...error, ...Object.fromEntries(details) }, statusOf(ResponseCode, refusal));
}

function write({ answer, response, versionLeft }: Outcome, request: unknown): Reply {
  // Where there is a result for each item, one that succeeds makes the call a success.
  const results = answer.results?.length ? answer.results : [answer];
  if (results.every(({ ResponseClass }) => ResponseClass === 'Error')) return refusalReply(answer, response, request);
  const headers = versionLeft && { [VERSION_HEADER]: `${versionLeft.version} ${versionLeft.stamp}` };
  return jsonReply(jsonValue(responseOf(answer, response), response.type), 200, headers);
}

function soapHeaders(headers: IncomingHttpHeaders): string {
  const read = ({ name }: { name: string }, form: RegExp): string[] | undefined => {
    const text = headers[name.toLowerCase()]?.toString();
    if (text === undefined) return undefined;
    const parts = form.exec(text);
    if (!parts) throw new FieldFault(name, 'is not of the form that openapi.json describes.');
    return parts.map((part?: string) => escapeXml(part ?? ''));
  };
  const [mailbox] = read(CONTEXT_HEADERS.mailbox, /^\S+$/) ?? [];
  const [culture] = read(CONTEXT_HEADERS.culture, /^[a-z]{1,8}(-[a-z\d]{1,8})*$/i) ?? [];
  const [, version, stamp] = read(CONTEXT_HEADERS.condition, /^(\d{1,15})(?: (\S+))?$/) ?? [];
  const element = (name: string, content: string | undefined): string =>
    content ? `<${name}>${content}</${name}>` : '';
  const address = mailbox?.replace(/(%[89a-f][\da-f])+/gi, (run) =>
    Buffer.from(run.replaceAll('%', ''), 'hex').toString(),
  );
  return (
    element('u:CallContext', element('u:Mailbox', address) + element('u:Culture', culture)) +
    element('u:IfListVersion', element('u:Version', version) + element('u:Stamp', stamp))
  );
}

/** The way of a JSON call: it becomes the envelope that a SOAP caller would have sent, and goes the same way from there. */
export class JsonService {
  constructor(
    private readonly calls: Calls,
    private readonly pipeline: Pipeline,
    private readonly options: ServiceOptions,
  ) {}

  describe(site: string): Reply {
    return jsonReply(openApi(this.pipeline.contract, site));
  }

  /** Throws what SOAP would answer with a fault. */
  async answer(operation: string, received: Received): Promise<Reply> {
    const { body, headers, credentials, record } = received;
    const { maxDepth, keepBodies } = this.options;
    record.operation = operation;
    const request = parseJson(decodeXml(body, contentTypeParameter(headers, 'charset')));
    const call = await this.calls.admit(credentials, record);
    let xml: RequestXml | undefined;
    let envelope: Envelope | undefined;
    try {
      if (keepBodies) record.kept = keptJson(request, credentials);
      xml = new RequestXml(this.pipeline.contract.messagesOf(operation).request, request, maxDepth - LEVELS_AROUND);
      envelope = parseEnvelope(
        `<s:Envelope xmlns:s="${ENVELOPE_NS['1.1']}" xmlns:m="${NS.m}" xmlns:t="${NS.t}" xmlns:u="${NS.u}">` +
          `<s:Header>${soapHeaders(headers)}</s:Header><s:Body>${xml.text}</s:Body></s:Envelope>`,
        maxDepth,
      );
      return await this.pipeline.run(call, envelope, received, {
        name: 'json',
        write: (outcome) => write(outcome, request),
      });
    } catch (error) {
      throw xml && error instanceof XmlProblem && !(error instanceof OverLimit) ? xml.blame(error) : error;
    } finally {
      call.leave();
      envelope?.document.dispose();
    }
  }
}
