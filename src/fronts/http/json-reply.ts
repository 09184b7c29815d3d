import type { Refusal } from '../../domain/refusal.js';
import { jsonErrorOf } from '../../formats/json/errors.js';
import type { Reply } from '../../formats/soap/reply.js';

export const JSON_CONTENT_TYPE = 'application/json; charset=utf-8';

export function jsonReply(value: unknown, status = 200, headers?: Reply['headers']): Reply {
  return { status, headers, contentType: JSON_CONTENT_TYPE, body: Buffer.from(JSON.stringify(value)) };
}

export function jsonErrorReply(refusal: Refusal): Reply {
  const { status, error } = jsonErrorOf(refusal);
  const { retryAfterMs } = refusal;
  const headers = retryAfterMs === undefined ? undefined : { 'Retry-After': String(Math.ceil(retryAfterMs / 1000)) };
  return jsonReply(error, status, headers);
}
