import { CallAborted } from '../../../core/calls/call-request.js';
import type { Call } from '../../../core/calls/call.js';
import type { Core } from '../../../core/core.js';
import type { Preview } from '../../../domain/effect.js';
import { Refusal } from '../../../domain/refusal.js';
import { ElementWriter } from '../../../formats/soap/element-writer.js';
import { type Envelope, parseEnvelope } from '../../../formats/soap/envelope.js';
import { Fault, xmlProblemAsRefusal } from '../../../formats/soap/fault.js';
import { faultReply, type Reply, responseReply, versionOfContentType } from '../../../formats/soap/reply.js';
import { contentTypeParameter, soapAction } from '../../../formats/soap/transport-headers.js';
import { validateRequest } from '../../../formats/soap/validation.js';
import { decodeXml } from '../../../xml/decode.js';
import { escapedBytes } from '../../../xml/escape.js';
import { ENVELOPE_NS, type SoapVersion } from '../../../xml/namespaces.js';
import { XmlProblem } from '../../../xml/problem.js';
import { type HttpCall, HttpCallRequest } from '../../http/http-call.js';
import { responseOf } from '../operation-result.js';
import { ACCESS_MODES } from '../operations/access-modes.js';
import type { BoundRequest, Pipeline, ReplyFormat } from '../pipeline.js';
import { redactedEnvelope } from '../redacted-requests.js';
import { soapCredentials } from './headers.js';
import { type CachedRequest, RequestCache } from './request-cache.js';

export interface ServiceOptions {
  readonly maxDepth: number;
  readonly keepBodies: boolean;
}

type Message = Pick<HttpCall, 'body' | 'headers'>;

const textOf = ({ body, headers }: Message): string => decodeXml(body, contentTypeParameter(headers, 'charset'));

/** Takes a SOAP call from its bytes to its reply. */
export class SoapService {
  private readonly writer = new ElementWriter();
  private readonly requests = new RequestCache();
  private readonly formats = { '1.1': this.format('1.1'), '1.2': this.format('1.2') };

  constructor(
    private readonly core: Core,
    private readonly pipeline: Pipeline,
    private readonly options: ServiceOptions,
  ) {}

  /** Whatever goes wrong becomes a fault, unless the connection is dropped. */
  async answer(received: HttpCall): Promise<Reply> {
    const { headers, record } = received;
    const key = this.options.keepBodies ? undefined : this.requests.keyOf(received);
    const cached = key === undefined ? undefined : this.requests.get(key);
    let text: string | undefined;
    let envelope: Envelope | undefined;
    try {
      if (cached) return await this.answerCached(cached, received);
      text = textOf(received);
      return await this.answerEnvelope((envelope = parseEnvelope(text, this.options.maxDepth)), received, key);
    } catch (error) {
      if (error instanceof CallAborted) throw error;
      const likelyVersion = text?.includes(ENVELOPE_NS['1.2']) ? '1.2' : versionOfContentType(headers['content-type']);
      return faultReply(
        (cached ?? envelope)?.version ?? likelyVersion,
        this.core.refusalFor(xmlProblemAsRefusal(error), record),
      );
    } finally {
      envelope?.document.dispose();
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
      envelope = parseEnvelope(textOf(message), this.options.maxDepth);
      const { operation, request, context } = await this.bind(envelope, message);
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

  private answerEnvelope(envelope: Envelope, received: HttpCall, cacheKey: string | undefined): Promise<Reply> {
    const { record } = received;
    const named = envelope.content?.name ?? '';
    if (this.pipeline.contract.operations.has(named)) record.operation = named;
    const credentials = soapCredentials(envelope.headers);
    return this.core.call(new HttpCallRequest(received, credentials), async (call) => {
      if (this.options.keepBodies) record.keptRequest = redactedEnvelope(envelope);
      const { version } = envelope;
      const bound = await this.bind(envelope, received);
      if (cacheKey !== undefined && credentials.length === 0) this.requests.add(cacheKey, { version, bound });
      return this.pipeline.run(call, bound, received, this.formats[version]);
    });
  }

  private answerCached({ version, bound }: CachedRequest, received: HttpCall): Promise<Reply> {
    received.record.operation = bound.operation.name;
    return this.core.call(new HttpCallRequest(received, []), (call) =>
      this.pipeline.run(call, bound, received, this.formats[version]),
    );
  }

  private bind(envelope: Envelope, { headers }: Message): Promise<BoundRequest> {
    return this.pipeline.bind(envelope, { soapAction: soapAction(headers) }).catch((error: unknown) => {
      throw xmlProblemAsRefusal(error);
    });
  }

  private format(version: SoapVersion): ReplyFormat {
    return {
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
        return responseReply(version, writer, response, responseOf(answer, response), {
          headers: header?.toString(),
          isStream: operation.streams,
        });
      },
    };
  }
}
