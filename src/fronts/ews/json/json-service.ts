import type { Core } from '../../../core/core.js';
import type { Field } from '../../../formats/contract/schema-model.js';
import { VERSION_HEADER } from '../../../formats/json/endpoint.js';
import { contextHeaderOf, JSON_STATUSES, type JsonError } from '../../../formats/json/errors.js';
import { parseJson, RequestXml } from '../../../formats/json/request.js';
import { jsonChunks, jsonTextBytes, jsonValue } from '../../../formats/json/response.js';
import { type Envelope, parseEnvelope } from '../../../formats/soap/envelope.js';
import { kindOfCode, xmlProblemAsRefusal } from '../../../formats/soap/fault.js';
import type { Reply, UnwrittenReply } from '../../../formats/soap/reply.js';
import { contentTypeParameter } from '../../../formats/soap/transport-headers.js';
import { ENVELOPE_NS, NS } from '../../../xml/namespaces.js';
import { XmlProblem } from '../../../xml/problem.js';
import { type HttpCall, HttpCallRequest } from '../../http/http-call.js';
import { JSON_CONTENT_TYPE, jsonReply } from '../../http/json-reply.js';
import { type Pause, readInTurn } from '../../http/large-requests.js';
import { type OperationResult, responseOf } from '../operation-result.js';
import type { EwsCall } from '../photo-requests.js';
import type { BoundRequest, Pipeline, ReplyContent } from '../pipeline.js';
import { redactedJson } from '../redacted-requests.js';
import type { ServiceOptions } from '../soap/soap-service.js';
import { soapHeadersFor } from './context.js';
import { openApi } from './openapi.js';

/** The levels of nesting that the Envelope and the Body add. */
const ENVELOPE_DEPTH = 2;

function refusalReply(answer: OperationResult, response: Field): Reply {
  const { ResponseCode = 'ErrorInvalidArgument', MessageText = '', refusal } = answer.results?.[0] ?? answer;
  const Field = refusal && (contextHeaderOf(refusal) ?? refusal.path);
  const error: JsonError = { ResponseClass: 'Error', ResponseCode, MessageText, Field };
  const whole = jsonValue(refusal?.details ?? {}, response.type) as Record<string, unknown>;
  const details = Object.entries(whole).filter(([name]) => name in (refusal?.details ?? {}));
  return jsonReply(
    { ...error, ...Object.fromEntries(details) },
    JSON_STATUSES[refusal?.kind ?? kindOfCode(ResponseCode)],
  );
}

function write({ answer, response, resultingVersion }: ReplyContent): UnwrittenReply {
  // Where there is a result for each item, one that succeeds makes the call a success.
  const results = answer.results?.length ? answer.results : [answer];
  if (results.every(({ ResponseClass }) => ResponseClass === 'Error')) {
    const { body, ...head } = refusalReply(answer, response);
    return { ...head, chunks: [body] };
  }
  const headers = resultingVersion && { [VERSION_HEADER]: `${resultingVersion.version} ${resultingVersion.stamp}` };
  const chunks = jsonChunks(responseOf(answer, response), response.type);
  return { status: 200, headers, contentType: JSON_CONTENT_TYPE, chunks };
}

/** Serves the operations as JSON. A request is written as the envelope that a SOAP caller would send, so one XSD judges both. */
export class JsonService {
  constructor(
    private readonly core: Core,
    private readonly pipeline: Pipeline,
    private readonly options: ServiceOptions,
  ) {}

  describe(site: string): Reply {
    return jsonReply(openApi(this.pipeline.contract, site));
  }

  /** Throws the refusals that SOAP would send as a fault. */
  answer(operation: string, received: EwsCall): Promise<Reply> {
    received.record.operation = operation;
    return this.core.call(new HttpCallRequest(received), async (call) => {
      const bound = await readInTurn(call.caller.id, received.body.length, (pause) =>
        this.bind(operation, received, pause),
      );
      received.photos?.restoreInto(bound.request);
      return this.pipeline.run(call, bound, received, { name: 'json', textBytes: jsonTextBytes, write });
    });
  }

  private async bind(operation: string, received: HttpCall, pause: Pause): Promise<BoundRequest> {
    const { body, headers, record } = received;
    const { maxDepth, keepBodies } = this.options;
    let xml: RequestXml | undefined;
    let envelope: Envelope | undefined;
    try {
      const json = parseJson(body, contentTypeParameter(headers, 'charset'));
      if (keepBodies) record.keptRequest = redactedJson(json);
      xml = new RequestXml(this.pipeline.contract.messagesOf(operation).request, json, maxDepth - ENVELOPE_DEPTH);
      envelope = parseEnvelope(
        `<s:Envelope xmlns:s="${ENVELOPE_NS['1.1']}" xmlns:m="${NS.m}" xmlns:t="${NS.t}" xmlns:u="${NS.u}">` +
          `<s:Header>${soapHeadersFor(headers)}</s:Header><s:Body>${xml.text}</s:Body></s:Envelope>`,
        maxDepth,
      );
      await pause();
      return await this.pipeline.bind(envelope, { valuesStandAlone: true, pause });
    } catch (error) {
      const isInField = error instanceof XmlProblem && error.kind !== 'over-limit';
      throw xml && isInField ? xml.faultFor(error) : xmlProblemAsRefusal(error);
    } finally {
      envelope?.document.dispose();
    }
  }
}
