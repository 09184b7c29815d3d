import type { Refusal } from '../../domain/refusal.js';
import type { ReplyBudget } from '../../domain/reply/budget.js';
import { sizeOf } from '../../domain/reply/size.js';
import { jsonErrorOf } from '../../formats/json/errors.js';
import type { Reply } from '../../formats/soap/reply.js';

export const JSON_CONTENT_TYPE = 'application/json; charset=utf-8';

/** A value that takes more memory than this is written a part at a time. */
const STEP_BYTES = 2 ** 20;
const CHUNK_LENGTH = 2 ** 16;

export function jsonReply(value: unknown, status = 200, headers?: Reply['headers']): Reply {
  return { status, headers, contentType: JSON_CONTENT_TYPE, body: Buffer.from(JSON.stringify(value)) };
}

/** Like `jsonReply`, for plain data that may be large. */
export async function largeJsonReply(value: object, budget: ReplyBudget): Promise<Reply> {
  return { status: 200, contentType: JSON_CONTENT_TYPE, body: await budget.join(chunksOf(jsonPieces(value)), value) };
}

function* jsonPieces(value: unknown): Generator<string> {
  if (typeof value !== 'object' || value === null || sizeOf(value, STEP_BYTES).memory <= STEP_BYTES) {
    yield JSON.stringify(value);
  } else if (Array.isArray(value)) {
    for (const [position, item] of value.entries()) {
      yield position === 0 ? '[' : ',';
      yield* jsonPieces(item);
    }
    yield ']';
  } else {
    const fields = Object.entries(value).filter(([, part]) => part !== undefined);
    for (const [position, [name, part]] of fields.entries()) {
      yield `${position === 0 ? '{' : ','}${JSON.stringify(name)}:`;
      yield* jsonPieces(part);
    }
    yield '}';
  }
}

function* chunksOf(pieces: Iterable<string>): Generator<Buffer> {
  let text = '';
  for (const piece of pieces) {
    if ((text += piece).length < CHUNK_LENGTH) continue;
    yield Buffer.from(text);
    text = '';
  }
  if (text !== '') yield Buffer.from(text);
}

export function jsonErrorReply(refusal: Refusal): Reply {
  const { status, error } = jsonErrorOf(refusal);
  const { retryAfterMs } = refusal;
  const headers = retryAfterMs === undefined ? undefined : { 'Retry-After': String(Math.ceil(retryAfterMs / 1000)) };
  return jsonReply(error, status, headers);
}
