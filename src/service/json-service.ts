import { StaleList } from '../contacts/refusal.js';
import type { Fault } from '../contract/fault.js';
import { ENVELOPE_NS, NS } from '../contract/namespaces.js';
import type { Field } from '../contract/schema-model.js';
import { soapHeadersFor } from '../json/context.js';
import { CONTEXT_HEADERS, VERSION_HEADER } from '../json/endpoint.js';
import { type JsonError, statusOf } from '../json/errors.js';
import { fieldAtFault } from '../json/field-at-fault.js';
import { openApi } from '../json/openapi.js';
import { FieldFault, parseJson, RequestXml } from '../json/request.js';
import { jsonValue } from '../json/response.js';
import { type Envelope, parseEnvelope } from '../soap/envelope.js';
import type { Reply } from '../soap/reply.js';
import { contentTypeParameter } from '../soap/transport-headers.js';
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

function fieldOf(fault: Fault): string | undefined {
  if (fault instanceof FieldFault) return fault.field || undefined;
  // A fault with a status of its own is the console's, and about its own fields.
  return /^Error(Impersonat|NonExistentMailbox)/.test(fault.code) && fault.httpStatus === 500
    ? CONTEXT_HEADERS.mailbox.name
    : undefined;
}

export function jsonFaultReply(fault: Fault): Reply {
  const { code, message, violation, httpStatus, backOffMs } = fault;
  const error: JsonError = {
    ResponseClass: 'Error',
    ResponseCode: code,
    MessageText: violation?.reason ?? message,
    Field: fieldOf(fault),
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
  const Field =
    refusal instanceof StaleList ? CONTEXT_HEADERS.condition.name : refusal && fieldAtFault(refusal, request);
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
    const call = await this.calls.admit(credentials, record);
    let xml: RequestXml | undefined;
    let envelope: Envelope | undefined;
    try {
      const request = parseJson(body, contentTypeParameter(headers, 'charset'));
      if (keepBodies) record.keptRequest = keptJson(request);
      xml = new RequestXml(this.pipeline.contract.messagesOf(operation).request, request, maxDepth - LEVELS_AROUND);
      envelope = parseEnvelope(
        `<s:Envelope xmlns:s="${ENVELOPE_NS['1.1']}" xmlns:m="${NS.m}" xmlns:t="${NS.t}" xmlns:u="${NS.u}">` +
          `<s:Header>${soapHeadersFor(headers)}</s:Header><s:Body>${xml.text}</s:Body></s:Envelope>`,
        maxDepth,
      );
      return await this.pipeline.run(call, envelope, received, {
        name: 'json',
        valuesStandAlone: true,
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
