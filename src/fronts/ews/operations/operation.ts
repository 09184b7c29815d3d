import type { Scope } from '../../../core/calls/scope.js';
import type { Refusal } from '../../../domain/refusal.js';
import { ReplyBudget } from '../../../domain/reply/budget.js';
import type { Requests, ResponseMessageType, Responses } from '../../../formats/contract/types.generated.js';
import type { ContractVersion } from '../../../formats/contract/versions.js';
import type { CacheableReply } from '../reply-cache.js';
import { addPath, type FieldPaths } from './requests/field-paths.js';

export type OperationName = keyof Requests;

interface OperationOptions {
  /**
   * The reply may be cached: it depends only on the list, its contacts' presence cards, the request and the culture.
   */
  readonly dependsOnlyOnList?: boolean;
  /** The operation streams partial results before its final one. */
  readonly streams?: boolean;
}

/** Sends a result at once, and leaves the reply open. */
export type Send<Result = object> = (result: Result) => Promise<void>;

/** A call's scope, in the latest version of the contract unless it says otherwise. */
export type VersionedScope = Scope & { readonly contractVersion?: ContractVersion };

export interface OperationScope extends VersionedScope {
  readonly budget: ReplyBudget;
  /** Given to an operation that `dependsOnlyOnList`, unless the cache is off. */
  readonly cacheable?: CacheableReply;
}

export interface Operation extends OperationOptions {
  readonly name: OperationName;
  /**
   * Takes a valid request. Resolves to the response's fields without the response code, or to one result for each item.
   */
  run(
    request: unknown,
    scope: VersionedScope,
    send: Send,
    budget?: ReplyBudget,
    cacheable?: CacheableReply,
  ): Promise<object | (object | Refusal)[]>;
}

type Message<Response> = Response extends { ResponseMessages: infer Messages }
  ? Messages[keyof Messages] extends (infer One)[]
    ? One
    : never
  : Response;
type Fields<Name extends OperationName> = Omit<Message<Responses[Name]>, keyof ResponseMessageType>;

/** The fields of an operation's response. The response class and code default to success. */
export type Payload<Name extends OperationName> = Fields<Name> & Partial<ResponseMessageType>;

type Result<Name extends OperationName> = keyof Fields<Name> extends never
  ? unknown
  : Payload<Name> | (Payload<Name> | Refusal)[];

type Paths<Request> = FieldPaths<`${keyof Request & string}${'' | `.${string}` | `[${string}`}`>;

export interface OperationWithoutPaths<Request> extends Operation {
  /** Maps each field that the domain may refuse to its path in the request, for error messages. */
  withPaths(paths: Paths<Request> | ((request: Request) => Paths<Request>)): Operation;
}

export function operation<Name extends OperationName>(
  name: Name,
  handler: (
    call: OperationScope & { readonly request: Requests[Name]; readonly send: Send<Payload<Name>> },
  ) => Promise<Result<Name>>,
  options: OperationOptions = {},
): OperationWithoutPaths<Requests[Name]> {
  const define = (pathsOf: (request: Requests[Name]) => FieldPaths): Operation => ({
    ...options,
    name,
    async run(given, scope, send, budget = new ReplyBudget(), cacheable) {
      const { mailbox, privacy, directory, culture, waitFor, contractVersion } = scope;
      const request = given as Requests[Name];
      try {
        const call = {
          request,
          send,
          budget,
          cacheable,
          mailbox,
          privacy,
          directory,
          culture,
          waitFor,
          contractVersion,
        };
        const outcome = (await handler(call)) ?? {};
        if (Array.isArray(outcome)) {
          const paths = pathsOf(request);
          for (const result of outcome) addPath(result, paths);
        }
        return outcome;
      } catch (error) {
        addPath(error, pathsOf(request));
        throw error;
      }
    },
  });
  return { ...define(() => ({})), withPaths: (paths) => define(typeof paths === 'function' ? paths : () => paths) };
}
