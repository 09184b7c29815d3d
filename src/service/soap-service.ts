import type { IncomingHttpHeaders } from 'node:http';
import type { Logger } from 'pino';
import type { Credential } from '../auth/credential.js';
import { contextClaims, soapCredentials } from '../auth/soap-headers.js';
import { type Contract, loadContract } from '../contract/contract.js';
import { ENVELOPE_NS } from '../contract/namespaces.js';
import type { Operation } from '../operations/operation.js';
import { OPERATIONS } from '../operations/table.js';
import { Dispatcher } from '../soap/dispatcher.js';
import { ElementWriter } from '../soap/element-writer.js';
import { type Envelope, parseEnvelope } from '../soap/envelope.js';
import { noteNamespacesOfValues } from '../soap/foreign-xml.js';
import { faultReply, type Reply, responseReply, versionOfContentType } from '../soap/reply.js';
import { contentTypeParameter, soapAction } from '../soap/transport-headers.js';
import { validateRequest } from '../soap/validation.js';
import { decodeXml } from '../xml/decode.js';
import { type Answer, responseOf } from './answer.js';
import type { CallRecord } from './call-record.js';
import type { Call, Calls } from './calls.js';
import { publicFault } from './failure.js';
import { ConnectionDropped } from './hooks.js';
import { ReplyCache } from './reply-cache.js';
import type { Connection } from './waiting-room.js';

export interface SoapRequest {
  readonly body: Buffer;
  readonly headers: IncomingHttpHeaders;
  /** Those that came outside the envelope. */
  readonly credentials: readonly Credential[];
  readonly record: CallRecord;
  readonly connection: Connection;
  /** Sends a part of the reply at once. The reply that is returned in the end is then its last part. */
  readonly sendPart: (part: Reply) => Promise<void>;
}

interface ServiceOptions {
  readonly maxDepth: number;
  readonly strict: boolean;
  readonly replyCacheBytes: number;
}

/** The way of a SOAP call, from its bytes to its reply. */
export class SoapService {
  private readonly writer = new ElementWriter();
  private readonly cache: ReplyCache;

  private constructor(
    private readonly calls: Calls,
    private readonly log: Logger,
    private readonly options: ServiceOptions,
    private readonly contract: Contract,
    private readonly dispatcher: Dispatcher<Operation>,
  ) {
    this.cache = new ReplyCache(options.replyCacheBytes);
  }

  static async create(calls: Calls, log: Logger, options: ServiceOptions): Promise<SoapService> {
    const contract = await loadContract(options.strict);
    return new SoapService(calls, log, options, contract, await Dispatcher.load(OPERATIONS, contract));
  }

  /** Whatever goes wrong becomes a fault, unless the connection is dropped. */
  async answer(request: SoapRequest): Promise<Reply> {
    const { headers, record } = request;
    let text: string | undefined;
    let envelope: Envelope | undefined;
    let call: Call | undefined;
    try {
      text = decodeXml(request.body, contentTypeParameter(headers, 'charset'));
      envelope = parseEnvelope(text, this.options.maxDepth);
      const named = envelope.content?.name ?? '';
      if (this.contract.operations.has(named)) record.operation = named;
      call = await this.calls.admit([...request.credentials, ...soapCredentials(envelope.headers)], record);
      return await this.answerAdmitted(call, envelope, request);
    } catch (error) {
      if (error instanceof ConnectionDropped) throw error;
      const likelyVersion = text?.includes(ENVELOPE_NS['1.2']) ? '1.2' : versionOfContentType(headers['content-type']);
      return faultReply(envelope?.version ?? likelyVersion, publicFault(error, record, this.log));
    } finally {
      call?.leave();
      envelope?.document.dispose();
    }
  }

  private async answerAdmitted(
    call: Call,
    envelope: Envelope,
    { headers, record, connection, sendPart }: SoapRequest,
  ): Promise<Reply> {
    const element = validateRequest(envelope, this.contract, soapAction(headers));
    noteNamespacesOfValues(envelope.document, element, this.contract.messagesOf(element.name).request.type);
    // The call may wait for minutes.
    envelope.document.dispose();
    const { operation, request } = await this.dispatcher.dispatch(element);
    const claims = contextClaims(envelope.headers);
    const scope = await call.scope(operation, claims, connection);
    const { response } = this.contract.messagesOf(operation.name);
    const replyFor = (answer: Answer): Reply => {
      const left = claims.condition && scope.mailbox.versionLeft;
      const header =
        left &&
        this.writer.write(this.contract.model.element('u:ListVersion'), { Version: left.version, Stamp: left.stamp });
      return responseReply(envelope.version, this.writer, response, responseOf(answer, response), {
        headers: header?.toString(),
        isStream: operation.streams,
      });
    };
    const build = async (): Promise<Reply> =>
      replyFor(await call.carryOut(operation, request, scope, (part) => sendPart(replyFor(part))));
    if (!operation.dependsOnlyOnList) return build();

    const key = JSON.stringify([scope.owner.id, operation.name, envelope.version, scope.culture.tag, request]);
    const { reply, cached } = await this.cache.reply(key, scope.privacy, build);
    if (cached) Object.assign(record, { cached, responseCode: 'NoError' });
    return reply;
  }
}
