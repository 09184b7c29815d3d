import { Refusal } from '../../domain/refusal.js';
import type { Field, SchemaType } from '../../formats/contract/schema-model.js';
import type { ResponseMessageType } from '../../formats/contract/types.generated.js';
import { belongsInResponse } from '../../formats/soap/errors.js';

/** The result of an operation. If it has one for each item, its own code is that of the first that failed. */
export interface OperationResult extends ResponseMessageType {
  readonly results?: readonly OperationResult[];
  /** The cause of an error. It is never written into a reply. */
  readonly refusal?: Refusal;
}

export function toOperationResult(outcome: object | (object | Refusal)[]): OperationResult {
  if (Array.isArray(outcome)) {
    const results = (outcome as object[]).map(toOperationResult);
    const {
      ResponseClass = 'Success',
      ResponseCode = 'NoError',
      MessageText,
    } = results.find((result) => result.ResponseClass !== 'Success') ?? {};
    return { ResponseClass, ResponseCode, MessageText, results };
  }
  if (!(outcome instanceof Refusal)) return { ResponseClass: 'Success', ResponseCode: 'NoError', ...outcome };
  return {
    ResponseClass: 'Error',
    MessageText: outcome.message,
    ResponseCode: outcome.code,
    DescriptiveLinkKey: 0,
    refusal: outcome,
    ...outcome.details,
  };
}

/** Converts a refusal that belongs in the response. Any other error is rethrown, to become a fault. */
export function resultOfRefusal(error: unknown): OperationResult {
  if (error instanceof Refusal && belongsInResponse(error)) return toOperationResult(error);
  throw error;
}

const fieldsOf = (type: SchemaType | undefined): readonly Field[] => (type?.kind === 'complex' ? type.fields : []);

/** Exchange's schema wants `Items` and `HasChanged` in a refusal too. */
function withRequiredFields(result: ResponseMessageType, type: SchemaType): object {
  if (result.ResponseClass !== 'Error') return result;
  const required = fieldsOf(type).filter(({ optional }) => !optional);
  return {
    ...Object.fromEntries(required.map((field) => [field.name, field.type.kind === 'complex' ? {} : false])),
    ...result,
  };
}

/** The result in the shape of the operation's response element: flat, or within `ResponseMessages`. */
export function responseOf(answer: OperationResult, { type }: Field): object {
  const [wrapper] = fieldsOf(type);
  const [message] = wrapper?.name === 'ResponseMessages' ? fieldsOf(wrapper.type) : [];
  if (!message) return withRequiredFields(answer, type);
  return {
    ResponseMessages: {
      [message.name]: (answer.results ?? [answer]).map((result) => withRequiredFields(result, message.type)),
    },
  };
}
