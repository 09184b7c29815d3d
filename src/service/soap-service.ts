import type { Logger } from 'pino';
import { authorize } from '../auth/call-context.js';
import { contextClaims, soapCredentials } from '../auth/soap-headers.js';
import type { Preview } from '../contacts/effect.js';
import { Fault } from '../contract/fault.js';
import { ENVELOPE_NS, type SoapVersion } from '../contract/namespaces.js';
import { ACCESS_MODES } from '../operations/access-modes.js';
import { OPERATIONS } from '../operations/table.js';
import { Dispatcher } from '../soap/dispatcher.js';
import { ElementWriter } from '../soap/element-writer.js';
import { type Envelope, parseEnvelope } from '../soap/envelope.js';
import { noteNamespacesOfValues } from '../soap/foreign-xml.js';
import { faultReply, type Reply, responseReply, versionOfContentType } from '../soap/reply.js';
import { contentTypeParameter, soapAction } from '../soap/transport-headers.js';
import { validateRequest } from '../soap/validation.js';
import type { Account } from '../store/directory/accounts.js';
import { decodeXml } from '../xml/decode.js';
import { XmlProblem } from '../xml/problem.js';
import { responseOf } from './answer.js';
import type { Call, Calls } from './calls.js';
import { publicFault } from './failure.js';
import { ConnectionDropped } from './hooks.js';
import { keptEnvelope } from './kept-bodies.js';
import type { Format, Pipeline } from './pipeline.js';
import type { Received } from './received.js';

export interface ServiceOptions {
  readonly maxDepth: number;
  readonly keepBodies: boolean;
}

/** The way of a SOAP call, from its bytes to its reply. */
export class SoapService {
  private readonly writer = new ElementWriter();
  private readonly formats = { '1.1': this.format('1.1'), '1.2': this.format('1.2') };

  constructor(
    private readonly calls: Calls,
    private readonly pipeline: Pipeline,
    private readonly log: Logger,
    private readonly options: ServiceOptions,
  ) {}

  /** Whatever goes wrong becomes a fault, unless the connection is dropped. */
  async answer(received: Received): Promise<Reply> {
    const { headers, record } = received;
    let text: string | undefined;
    let envelope: Envelope | undefined;
    let call: Call | undefined;
    try {
      text = decodeXml(received.body, contentTypeParameter(headers, 'charset'));
      envelope = parseEnvelope(text, this.options.maxDepth);
      const named = envelope.content?.name ?? '';
      if (this.pipeline.contract.operations.has(named)) record.operation = named;
      const credentials = [...received.credentials, ...soapCredentials(envelope.headers)];
      call = await this.calls.admit(credentials, record);
      if (this.options.keepBodies) record.keptRequest = keptEnvelope(envelope);
      return await this.pipeline.run(call, envelope, received, this.formats[envelope.version], soapAction(headers));
    } catch (error) {
      if (error instanceof ConnectionDropped) throw error;
      const likelyVersion = text?.includes(ENVELOPE_NS['1.2']) ? '1.2' : versionOfContentType(headers['content-type']);
      return faultReply(envelope?.version ?? likelyVersion, publicFault(error, record, this.log));
    } finally {
      call?.leave();
      envelope?.document.dispose();
    }
  }

  /** What would keep a request from reaching its operation. It carries nothing out. */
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

  /** What `answer` would change now for this caller, found by a dry run. A call that it would refuse has no effects. */
  async preview(caller: Account, { body, headers }: Pick<Received, 'body' | 'headers'>): Promise<Preview> {
    const { store } = this.calls;
    const { contract } = this.pipeline;
    let envelope: Envelope | undefined;
    try {
      envelope = parseEnvelope(decodeXml(body, contentTypeParameter(headers, 'charset')), this.options.maxDepth);
      const element = validateRequest(envelope, contract, soapAction(headers));
      noteNamespacesOfValues(envelope.document, element, contract.messagesOf(element.name).request.type);
      const { operation, request } = await (await Dispatcher.load(OPERATIONS, contract)).dispatch(element);
      if (ACCESS_MODES[operation.name] === 'read') return { effects: [] };
      const claims = contextClaims(envelope.headers);
      const { owner, culture } = await authorize(store.accounts, caller, claims);
      const wait = (): Promise<never> => Promise.reject(new Error(`${operation.name} waits, which no write may.`));
      const effects = await store.dryRun(owner, claims.condition, (access) =>
        operation.run(request, { ...access, culture, waitUntil: wait }, wait),
      );
      return { effects, ...(owner.id !== caller.id && { mailbox: owner.address }) };
    } catch (error) {
      if (error instanceof XmlProblem || error instanceof Fault) return { effects: [] };
      throw error;
    } finally {
      envelope?.document.dispose();
    }
  }

  private format(version: SoapVersion): Format {
    return {
      name: version,
      write: ({ answer, operation, response, versionLeft: left }) => {
        const { writer, pipeline } = this;
        const header =
          left &&
          writer.write(pipeline.contract.model.element('u:ListVersion'), { Version: left.version, Stamp: left.stamp });
        return responseReply(version, writer, response, responseOf(answer, response), {
          headers: header?.toString(),
          isStream: operation.streams,
        });
      },
    };
  }
}
