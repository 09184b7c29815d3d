import { contextClaims } from '../auth/soap-headers.js';
import type { ListVersion } from '../contacts/model.js';
import { type Contract, loadContract } from '../contract/contract.js';
import type { Field } from '../contract/schema-model.js';
import type { Operation } from '../operations/operation.js';
import { OPERATIONS } from '../operations/table.js';
import { Dispatcher } from '../soap/dispatcher.js';
import type { Envelope } from '../soap/envelope.js';
import { noteNamespacesOfValues } from '../soap/foreign-xml.js';
import type { Reply } from '../soap/reply.js';
import { validateRequest } from '../soap/validation.js';
import type { Answer } from './answer.js';
import type { Call } from './calls.js';
import type { Received } from './received.js';
import type { ReplyCache } from './reply-cache.js';

export interface Outcome {
  readonly answer: Answer;
  readonly operation: Operation;
  /** The element of its response. */
  readonly response: Field;
  /** After a conditional change. */
  readonly versionLeft?: Required<ListVersion>;
}

/** How replies are written. */
export interface Format {
  /** Tells its replies from those of other formats in the cache. */
  readonly name: string;
  /** XML that its requests carry as values was written apart from the envelope, and inherits no namespace from it. */
  readonly valuesStandAlone?: boolean;
  write(outcome: Outcome): Reply;
}

/** The way of an admitted call from its envelope to its reply, whatever format it came in. */
export class Pipeline {
  private constructor(
    readonly contract: Contract,
    private readonly dispatcher: Dispatcher<Operation>,
    private readonly cache: ReplyCache,
  ) {}

  static async load(strict: boolean, cache: ReplyCache): Promise<Pipeline> {
    const contract = await loadContract(strict);
    return new Pipeline(contract, await Dispatcher.load(OPERATIONS, contract), cache);
  }

  async run(
    call: Call,
    envelope: Envelope,
    { record, connection, sendPart }: Received,
    format: Format,
    action?: string,
  ): Promise<Reply> {
    const element = validateRequest(envelope, this.contract, action);
    const messages = this.contract.messagesOf(element.name);
    noteNamespacesOfValues(envelope.document, element, messages.request.type, format.valuesStandAlone);
    // The call may wait for minutes.
    envelope.document.dispose();
    const { operation, request } = await this.dispatcher.dispatch(element);
    const claims = contextClaims(envelope.headers);
    const scope = await call.scope(operation, claims, connection);
    const write = (answer: Answer): Reply =>
      format.write({
        answer,
        operation,
        response: messages.response,
        versionLeft: claims.condition && scope.mailbox.versionLeft,
      });
    const build = async (): Promise<Reply> =>
      write(await call.carryOut(operation, request, scope, (part) => sendPart(write(part))));
    if (!operation.dependsOnlyOnList) return build();

    const key = JSON.stringify([scope.owner.id, operation.name, format.name, scope.culture.tag, request]);
    const { reply, cached } = await this.cache.reply(
      key,
      scope.privacy,
      build,
      () => record.responseCode === 'NoError',
    );
    if (cached) Object.assign(record, { cached, responseCode: 'NoError' });
    return reply;
  }
}
