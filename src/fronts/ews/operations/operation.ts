import type { Scope } from '../../../core/calls/scope.js';
import type { Refusal } from '../../../domain/refusal.js';
import type { Requests, ResponseMessageType, Responses } from '../../../formats/contract/types.generated.js';
import { addPath, type FieldPaths } from './requests/field-paths.js';

export type OperationName = keyof Requests;

interface Traits {
  /** Its reply follows from the list and the cards on it, the request and the culture, so it may be cached. */
  readonly dependsOnlyOnList?: boolean;
  /** It sends results as they come, before its last one. */
  readonly streams?: boolean;
}

/** Sends a result at once, and leaves the reply open. */
export type Send<Result = object> = (result: Result) => Promise<void>;

export interface Operation extends Traits {
  readonly name: OperationName;
  /** Takes a valid request, and resolves to what its result has besides the response code, or to one for each item. */
  run(request: unknown, scope: Scope, send: Send): Promise<object | (object | Refusal)[]>;
}

type Message<Response> = Response extends { ResponseMessages: infer Messages }
  ? Messages[keyof Messages] extends (infer One)[]
    ? One
    : never
  : Response;
type Fields<Name extends OperationName> = Omit<Message<Responses[Name]>, keyof ResponseMessageType>;

/** It is a success unless it says otherwise. */
export type Payload<Name extends OperationName> = Fields<Name> & Partial<ResponseMessageType>;

type Result<Name extends OperationName> = keyof Fields<Name> extends never
  ? unknown
  : Payload<Name> | (Payload<Name> | Refusal)[];

type Paths<Request> = FieldPaths<`${keyof Request & string}${'' | `.${string}` | `[${string}`}`>;

export interface OperationWithoutPaths<Request> extends Operation {
  /** Says where in the request each field is that the rules may refuse. */
  withPaths(paths: Paths<Request> | ((request: Request) => Paths<Request>)): Operation;
}

export function operation<Name extends OperationName>(
  name: Name,
  handler: (
    call: Scope & { readonly request: Requests[Name]; readonly send: Send<Payload<Name>> },
  ) => Promise<Result<Name>>,
  traits: Traits = {},
): OperationWithoutPaths<Requests[Name]> {
  const define = (pathsOf: (request: Requests[Name]) => FieldPaths): Operation => ({
    ...traits,
    name,
    async run(given, { mailbox, privacy, directory, culture, waitFor }, send) {
      const request = given as Requests[Name];
      try {
        const outcome = (await handler({ request, send, mailbox, privacy, directory, culture, waitFor })) ?? {};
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
