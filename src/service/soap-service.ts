import type { IncomingHttpHeaders } from 'node:http';
import type { Logger } from 'pino';
import { Authenticator } from '../auth/authenticator.js';
import { authorize, type CallContext } from '../auth/call-context.js';
import { httpCredential } from '../auth/http-credentials.js';
import { contextClaims, soapCredentials } from '../auth/soap-headers.js';
import { Refusal } from '../contacts/refusal.js';
import { type Contract, loadContract } from '../contract/contract.js';
import { ENVELOPE_NS } from '../contract/namespaces.js';
import type { ResponseMessageType } from '../contract/types.generated.js';
import type { Operation } from '../operations/operation.js';
import { OPERATIONS } from '../operations/table.js';
import { type Dispatched, Dispatcher } from '../soap/dispatcher.js';
import { ElementWriter } from '../soap/element-writer.js';
import { type Envelope, parseEnvelope } from '../soap/envelope.js';
import { envelopeReply, faultReply, type Reply, versionOfContentType } from '../soap/reply.js';
import { contentTypeParameter, soapAction } from '../soap/transport-headers.js';
import { validateRequest } from '../soap/validation.js';
import type { Store } from '../store/store.js';
import { decodeXml } from '../xml/decode.js';
import type { CallRecord } from './call-record.js';
import { publicFault } from './failure.js';
import { ConnectionDropped, type Hooks } from './hooks.js';

export interface SoapCall {
  readonly body: Buffer;
  readonly headers: IncomingHttpHeaders;
  /** Every Authorization header, where `headers` has only the first. */
  readonly authorizations: readonly string[];
  readonly record: CallRecord;
}

interface ServiceOptions {
  readonly store: Store;
  readonly log: Logger;
  readonly maxDepth: number;
  readonly strict: boolean;
  readonly hooks: Hooks;
}

/** Has no state of its own, so all services of a process share it. */
let dispatcher: Promise<Dispatcher<Operation>> | undefined;

/** The way of a call, from its bytes to its reply. */
export class SoapService {
  private readonly authenticator: Authenticator;
  private readonly writer: ElementWriter;

  private constructor(
    private readonly options: ServiceOptions,
    private readonly contract: Contract,
    private readonly dispatcher: Dispatcher<Operation>,
  ) {
    this.authenticator = new Authenticator(options.store.accounts);
    this.writer = new ElementWriter(contract.model);
  }

  static async create(options: ServiceOptions): Promise<SoapService> {
    return new SoapService(
      options,
      ...(await Promise.all([loadContract(options.strict), (dispatcher ??= Dispatcher.load(OPERATIONS))])),
    );
  }

  /** Whatever goes wrong becomes a fault, unless the connection is dropped. */
  async answer(call: SoapCall): Promise<Reply> {
    let text: string | undefined;
    let envelope: Envelope | undefined;
    try {
      text = decodeXml(call.body, contentTypeParameter(call.headers, 'charset'));
      envelope = parseEnvelope(text, this.options.maxDepth);
      return await this.answerEnvelope(envelope, call);
    } catch (error) {
      if (error instanceof ConnectionDropped) throw error;
      const fault = publicFault(error, call.record, this.options.log);
      call.record.responseCode = fault.code;
      const likelyVersion = text?.includes(ENVELOPE_NS['1.2'])
        ? '1.2'
        : versionOfContentType(call.headers['content-type']);
      return faultReply(envelope?.version ?? likelyVersion, fault);
    } finally {
      envelope?.document.dispose();
    }
  }

  private async answerEnvelope(envelope: Envelope, { headers, authorizations, record }: SoapCall): Promise<Reply> {
    const named = envelope.content?.name ?? '';
    if (this.contract.operations.has(named)) record.operation = named;

    const credentials = [
      ...(await Promise.all(authorizations.map(httpCredential))),
      ...soapCredentials(envelope.headers),
    ];
    const caller = await this.authenticator.authenticate(credentials);
    record.caller = caller.address;

    const element = validateRequest(envelope, this.contract, soapAction(headers));

    const context = await authorize(this.options.store.accounts, caller, contextClaims(envelope.headers));
    record.mailbox = context.owner.address;

    const dispatched = await this.dispatcher.dispatch(element);
    record.request = dispatched.request;
    const carryOut = (): Promise<ResponseMessageType> => this.carryOut(dispatched, context);
    const response = await (this.options.hooks.intercept?.(record, carryOut) ?? carryOut());
    record.responseCode = response.ResponseCode;
    return envelopeReply(envelope.version, this.writer.write(`m:${element.name}Response`, response));
  }

  private async carryOut(
    { operation, request }: Dispatched<Operation>,
    { owner, culture }: CallContext,
  ): Promise<ResponseMessageType> {
    const { store } = this.options;
    try {
      const payload = await operation.run(request, {
        mailbox: store.mailbox(owner.id),
        directory: { distributionListName: (address) => store.distributionLists.nameOf(owner.tenantId, address) },
        culture,
      });
      return { ResponseClass: 'Success', ResponseCode: 'NoError', ...payload };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { ResponseClass: 'Error', MessageText: error.message, ResponseCode: error.code, DescriptiveLinkKey: 0 };
    }
  }
}
