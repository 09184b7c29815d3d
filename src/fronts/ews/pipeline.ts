import type { CallContext } from '../../core/calls/call-request.js';
import type { Call } from '../../core/calls/call.js';
import type { Scope } from '../../core/calls/scope.js';
import type { ListVersion } from '../../domain/list/model.js';
import { ReplyBudget, ReservationNeeded } from '../../domain/reply/budget.js';
import type { TextBytes } from '../../domain/reply/size.js';
import { type Contract, loadContract } from '../../formats/contract/contract.js';
import { NewerFields } from '../../formats/contract/exchange-versions.js';
import type { Field } from '../../formats/contract/schema-model.js';
import { namesContractVersion, requestedContractVersion } from '../../formats/contract/versions.js';
import { attachNamespaceDeclarations } from '../../formats/soap/embedded-xml.js';
import { type Envelope, parseEnvelope } from '../../formats/soap/envelope.js';
import { withFieldsInOrder } from '../../formats/soap/field-order.js';
import { withoutNestedPermissionSets } from '../../formats/soap/nested-permission-sets.js';
import type { Reply, UnwrittenReply } from '../../formats/soap/reply.js';
import { requestedVersion } from '../../formats/soap/server-version.js';
import { validateRequest } from '../../formats/soap/validation.js';
import { MAX_NESTING_DEPTH } from '../../xml/document.js';
import type { XmlElement } from '../../xml/element.js';
import { XmlProblem } from '../../xml/problem.js';
import { boundedReply } from '../http/bounded-reply.js';
import type { HttpCall } from '../http/http-call.js';
import type { Hooks } from './hooks.js';
import type { Pause } from '../http/large-requests.js';
import { type OperationResult, responseOf, resultOfRefusal, toOperationResult } from './operation-result.js';
import { ACCESS_MODES } from './operations/access-modes.js';
import type { Operation } from './operations/operation.js';
import { sizeAdviceFor } from './operations/size-advice.js';
import { OPERATIONS } from './operations/table.js';
import type { CacheableReply, ReplyCache } from './reply-cache.js';
import { Dispatcher } from './soap/dispatcher.js';
import { contextOf } from './soap/headers.js';

export interface ReplyContent {
  readonly answer: OperationResult;
  readonly operation: Operation;
  /** The schema element of the operation's response. */
  readonly response: Field;
  /** The list's version after a conditional change. */
  readonly resultingVersion?: Required<ListVersion>;
}

/** How replies are written. */
export interface ReplyFormat {
  /** Part of the cache key, to keep the replies of different formats apart. */
  readonly name: string;
  readonly textBytes: TextBytes;
  write(outcome: ReplyContent): UnwrittenReply;
}

/** A request that is valid, and bound to its operation. */
export interface BoundRequest {
  readonly operation: Operation;
  readonly request: unknown;
  readonly context: CallContext;
  /** That of the header RequestServerVersion. */
  readonly exchangeVersion?: string;
}

interface BindOptions {
  readonly soapAction?: string;
  /** Awaited between validating and binding. */
  readonly pause?: Pause;
  /** XML that the request carries as values was written apart from the envelope, and inherits no namespace from it. */
  readonly valuesStandAlone?: boolean;
}

/** For a call that is run again: a long poll has done its waiting in the first run. */
function withoutWaiting({ mailbox, privacy, directory, culture, waitFor }: Scope): Scope {
  return { mailbox, privacy, directory, culture, waitFor: (source) => waitFor(source, 0) };
}

/** Takes an admitted call from its envelope to its reply, whether it came as SOAP or as JSON. */
export class Pipeline {
  private readonly newerFields: NewerFields;

  private constructor(
    readonly contract: Contract,
    private readonly dispatcher: Dispatcher<Operation>,
    private readonly cache: ReplyCache,
    private readonly hooks: Hooks,
  ) {
    this.newerFields = new NewerFields(contract.model);
  }

  static async load(strict: boolean, cache: ReplyCache, hooks: Hooks): Promise<Pipeline> {
    const contract = await loadContract(strict);
    return new Pipeline(contract, await Dispatcher.load(OPERATIONS, contract), cache, hooks);
  }

  /** Validates the envelope, and has node-soap dispatch it. It frees the document, since the call may wait for minutes. */
  async bind(envelope: Envelope, options: BindOptions): Promise<BoundRequest> {
    const { soapAction, valuesStandAlone, pause } = options;
    let element: XmlElement;
    try {
      element = validateRequest(envelope, this.contract, soapAction);
    } catch (error) {
      if (!(error instanceof XmlProblem) || !error.reason.includes('This element is not expected')) throw error;
      const { text: given } = envelope.document;
      const text = withoutNestedPermissionSets(given) ?? withFieldsInOrder(given, this.contract);
      if (text === undefined) throw error;
      await pause?.();
      const corrected = parseEnvelope(text, MAX_NESTING_DEPTH);
      return await this.bind(corrected, options).finally(() => corrected.document.dispose());
    }
    const { type } = this.contract.messagesOf(element.name).request;
    attachNamespaceDeclarations(envelope.document, element, type, valuesStandAlone);
    envelope.document.dispose();
    await pause?.();
    const { operation, request } = await this.dispatcher.dispatch(element);
    return {
      operation,
      request,
      context: contextOf(envelope.headers),
      exchangeVersion: requestedVersion(envelope.headers),
    };
  }

  async run(admitted: Call, bound: BoundRequest, received: HttpCall, format: ReplyFormat): Promise<Reply> {
    const { record, sendPart } = received;
    const { operation, request, context } = bound;
    const contractVersion = requestedContractVersion(received.headers);
    const exchangeVersion = namesContractVersion(received.headers) ? undefined : bound.exchangeVersion;
    const call = await admitted.withContext(context);
    const { response } = this.contract.messagesOf(operation.name);
    const write = async (answer: OperationResult, budget = new ReplyBudget()): Promise<Reply> => {
      if (exchangeVersion) this.newerFields.removeFrom(responseOf(answer, response), response.type, exchangeVersion);
      const resultingVersion = context.ifVersion && call.mailbox.resultingVersion;
      const { chunks, ...head } = format.write({ answer, operation, response, resultingVersion });
      return { ...head, body: await budget.join(chunks, answer) };
    };
    const respond = (answer: OperationResult, budget?: ReplyBudget): Promise<Reply> => {
      record.responseCode = answer.ResponseCode;
      record.cause = answer.MessageText;
      return write(answer, budget);
    };
    const send = async (result: object): Promise<void> => {
      await call.revalidate();
      await sendPart(await write(toOperationResult(result)));
    };
    const build = async (scope: Scope, budget: ReplyBudget, cacheable?: CacheableReply): Promise<Reply> => {
      try {
        const { mailbox, privacy, directory, culture, waitFor } = scope;
        const versioned = { mailbox, privacy, directory, culture, waitFor, contractVersion } as const;
        return await respond(
          toOperationResult(await operation.run(request, versioned, send, budget, cacheable)),
          budget,
        );
      } catch (error) {
        return respond(resultOfRefusal(error));
      }
    };
    const fromCache = async (scope: Scope, budget: ReplyBudget): Promise<Reply> => {
      const key = JSON.stringify([
        call.owner.id,
        operation.name,
        format.name,
        contractVersion,
        call.culture.tag,
        request,
      ]);
      const { reply, cached } = await this.cache.reply(
        key,
        call.privacy,
        (cacheable) => build(scope, budget, cacheable),
        () => record.responseCode === 'NoError',
      );
      if (cached) record.cached = true;
      return reply;
    };
    const run = (): Promise<Reply> =>
      boundedReply(call.caller.id, received.response, async (allocation, hasWaited) => {
        // A change or a stream can be neither refused afterwards nor run again. The limits on its request bound its reply.
        if (ACCESS_MODES[operation.name] === 'write' || operation.streams) {
          return build(call, new ReplyBudget());
        }
        if (hasWaited) await call.revalidate();
        const scope = hasWaited ? withoutWaiting(call) : call;
        const budget = new ReplyBudget(format.textBytes, { allocation, advice: sizeAdviceFor(operation.name) });
        const reply = await (operation.dependsOnlyOnList ? fromCache : build)(scope, budget);
        // No budget has counted a reply from the cache.
        if (!allocation.tryGrow(reply.body.length)) throw new ReservationNeeded();
        return reply;
      });

    record.request = request;
    return this.hooks.intercept ? this.hooks.intercept(record, run, respond) : run();
  }
}
