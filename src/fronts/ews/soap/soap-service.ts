import type { Credential } from '../../../core/auth/credential.js';
import { CallAborted } from '../../../core/calls/call-request.js';
import type { Call } from '../../../core/calls/call.js';
import type { Core } from '../../../core/core.js';
import type { Preview } from '../../../domain/effect.js';
import { Refusal } from '../../../domain/refusal.js';
import type { Field } from '../../../formats/contract/schema-model.js';
import { hasOperation, requestedContractVersion } from '../../../formats/contract/versions.js';
import { ElementWriter } from '../../../formats/soap/element-writer.js';
import { type Envelope, parseEnvelope } from '../../../formats/soap/envelope.js';
import { exchangeResponses } from '../../../formats/soap/exchange-form.js';
import { Fault, xmlProblemAsRefusal } from '../../../formats/soap/fault.js';
import { requestedReplyForm } from '../../../formats/soap/reply-form.js';
import { faultReply, type Reply, responseReply, versionOfContentType } from '../../../formats/soap/reply.js';
import { contentTypeParameter, soapAction } from '../../../formats/soap/transport-headers.js';
import { notServed, validateRequest } from '../../../formats/soap/validation.js';
import { decodeXml } from '../../../xml/decode.js';
import { escapedBytes } from '../../../xml/escape.js';
import { ENVELOPE_NS, type SoapVersion } from '../../../xml/namespaces.js';
import { XmlProblem } from '../../../xml/problem.js';
import { type HttpCall, HttpCallRequest } from '../../http/http-call.js';
import { type Pause, readInTurn } from '../../http/large-requests.js';
import { responseOf } from '../operation-result.js';
import { ACCESS_MODES } from '../operations/access-modes.js';
import type { EwsCall } from '../photo-requests.js';
import type { BoundRequest, Pipeline, ReplyFormat } from '../pipeline.js';
import { redactedEnvelope } from '../redacted-requests.js';
import { soapCredentials } from './headers.js';
import { PendingEnvelope } from './pending-envelope.js';
import { type CachedRequest, RequestCache } from './request-cache.js';

export interface ServiceOptions {
  readonly maxDepth: number;
  readonly keepBodies: boolean;
}

type Message = Pick<HttpCall, 'body' | 'headers'>;

interface ParsedCall {
  readonly version: SoapVersion;
  readonly credentials: readonly Credential[];
  readonly envelope: PendingEnvelope;
}

const textOf = ({ body, headers }: Message): string => decodeXml(body, contentTypeParameter(headers, 'charset'));

/** For the fault of a request that cannot be parsed. */
function likelyVersion(message: Message): SoapVersion {
  try {
    if (textOf(message).includes(ENVELOPE_NS['1.2'])) return '1.2';
  } catch {
    // It cannot even be decoded.
  }
  return versionOfContentType(message.headers['content-type']);
}

/** Takes a SOAP call from its bytes to its reply. */
export class SoapService {
  private readonly writer = new ElementWriter();
  private readonly requests = new RequestCache();
  private readonly exchangeResponses: ReadonlyMap<string, Field>;

  constructor(
    private readonly core: Core,
    private readonly pipeline: Pipeline,
    private readonly options: ServiceOptions,
  ) {
    this.exchangeResponses = exchangeResponses(pipeline.contract.model);
  }

  /** Whatever goes wrong becomes a fault, unless the connection is dropped. */
  async answer(received: EwsCall): Promise<Reply> {
    const key = this.options.keepBodies ? undefined : this.requests.keyOf(received);
    const cached = key === undefined ? undefined : this.requests.get(key);
    let parsed: ParsedCall | undefined;
    try {
      if (cached) return await this.answerCached(cached, received);
      parsed = await readInTurn(received.record.source, received.body.length, () => this.parse(received));
      return await this.answerParsed(parsed, received, key);
    } catch (error) {
      if (error instanceof CallAborted) throw error;
      return faultReply(
        (cached ?? parsed)?.version ?? likelyVersion(received),
        this.core.refusalFor(xmlProblemAsRefusal(error), received.record),
        received.response.headersSent ? requestedReplyForm(received.headers) : undefined,
      );
    } finally {
      parsed?.envelope.dispose();
    }
  }

  /** Validates a request without running it, and returns the first problem. */
  problemIn(text: string): XmlProblem | undefined {
    let envelope: Envelope | undefined;
    try {
      envelope = parseEnvelope(text, this.options.maxDepth);
      validateRequest(envelope, this.pipeline.contract);
      return undefined;
    } catch (error) {
      if (error instanceof XmlProblem) return error;
      if (!(error instanceof Fault && envelope?.content)) throw error;
      return envelope.document.problemAt(envelope.content, error.message);
    } finally {
      envelope?.document.dispose();
    }
  }

  /** What `answer` would change now, found by a dry run. A call that it would refuse has no effects. */
  async preview(admitted: Call, message: Message): Promise<Preview> {
    let envelope: Envelope | undefined;
    try {
      const { operation, request, context } = await readInTurn(admitted.caller.id, message.body.length, (pause) =>
        this.bind((envelope = this.parserOf(message)()), message, pause),
      );
      if (ACCESS_MODES[operation.name] === 'read') return { effects: [] };
      const call = await admitted.withContext(context);
      const effects = await call.dryRun((scope) => operation.run(request, scope, () => Promise.resolve()));
      return { effects, ...(call.owner.id !== call.caller.id && { mailbox: call.owner.address }) };
    } catch (error) {
      if (error instanceof XmlProblem || error instanceof Refusal) return { effects: [] };
      throw error;
    } finally {
      envelope?.document.dispose();
    }
  }

  private parse(received: HttpCall): ParsedCall {
    const parse = this.parserOf(received);
    const envelope = parse();
    const named = envelope.content?.name ?? '';
    if (this.pipeline.contract.operations.has(named)) received.record.operation = named;
    const credentials = soapCredentials(envelope.headers);
    return { version: envelope.version, credentials, envelope: new PendingEnvelope(envelope, parse) };
  }

  private parserOf(message: Message): () => Envelope {
    return () => parseEnvelope(textOf(message), this.options.maxDepth);
  }

  private answerParsed(parsed: ParsedCall, received: EwsCall, cacheKey: string | undefined): Promise<Reply> {
    const { version, credentials } = parsed;
    return this.core.call(new HttpCallRequest(received, credentials), async (call) => {
      const { operation = '' } = received.record;
      if (!hasOperation(requestedContractVersion(received.headers), operation)) throw notServed(operation);
      const bound = await readInTurn(call.caller.id, received.body.length, (pause) =>
        parsed.envelope.use(async (envelope) => {
          await pause();
          const { record } = received;
          if (record.operation === undefined) record.unservedOperation = envelope.content?.name.slice(0, 64);
          if (this.options.keepBodies) record.keptRequest = redactedEnvelope(envelope);
          return this.bind(envelope, received, pause);
        }),
      );
      received.photos?.restoreInto(bound.request);
      if (cacheKey !== undefined && credentials.length === 0) this.requests.add(cacheKey, { version, bound });
      return this.pipeline.run(call, bound, received, this.format(version, received));
    });
  }

  private answerCached({ version, bound }: CachedRequest, received: HttpCall): Promise<Reply> {
    received.record.operation = bound.operation.name;
    return this.core.call(new HttpCallRequest(received, []), (call) =>
      this.pipeline.run(call, bound, received, this.format(version, received)),
    );
  }

  private bind(envelope: Envelope, { headers }: Message, pause?: Pause): Promise<BoundRequest> {
    return this.pipeline.bind(envelope, { soapAction: soapAction(headers), pause }).catch((error: unknown) => {
      throw xmlProblemAsRefusal(error);
    });
  }

  private format(version: SoapVersion, { headers }: Message): ReplyFormat {
    return {
      // No reply that has two forms is cached.
      name: version,
      textBytes: escapedBytes,
      write: ({ answer, operation, response, resultingVersion: resulting }) => {
        const { writer, pipeline } = this;
        const header =
          resulting &&
          writer.write(pipeline.contract.model.element('u:ListVersion'), {
            Version: resulting.version,
            Stamp: resulting.stamp,
          });
        const inExchange = this.exchangeResponses.get(response.name);
        const form = inExchange && requestedReplyForm(headers);
        const element = inExchange && form === 'exchange' ? inExchange : response;
        return responseReply(version, writer, element, responseOf(answer, element), {
          headers: header?.toString(),
          streamForm: operation.streams ? form : undefined,
        });
      },
    };
  }
}
