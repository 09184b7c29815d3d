import type { Core } from '../../core/core.js';
import { Fault } from '../../formats/soap/fault.js';
import { isCrossSite } from './addressing.js';
import { challengeNtlm } from './challenges.js';
import { type CredentialOptions, transportCredentials } from './credentials.js';
import type { HttpContext } from './front.js';
import type { HttpCall } from './http-call.js';
import { type BodyLimits, LargeBody, type LargeBodyRule } from './large-body.js';
import { readBody } from './request-body.js';
import { sendPart } from './send-reply.js';

export interface ReceiveOptions extends CredentialOptions, BodyLimits {}

/**
 * Reads the body and the HTTP credentials of a call that a program makes. With `largeBodies`, the body of a caller who
 * is signed in may be over the limit.
 */
export async function receiveCall(
  core: Core,
  context: HttpContext,
  protocol: string,
  options: ReceiveOptions,
  largeBodies?: LargeBodyRule,
): Promise<HttpCall> {
  const { request, response, record } = context;
  if (isCrossSite(request, options))
    throw new Fault('ErrorAccessDenied', "The request comes from another site's page.", { httpStatus: 403 });
  record.protocol = protocol;
  const credentials = await transportCredentials(request, options);
  // curl asks for a Digest challenge with an empty body, which must get a 401 and not a parse fault.
  const mayAskForDigest = options.digest && request.headers.authorization === undefined;
  const isDeclaredEmpty = mayAskForDigest && request.headers['content-length'] === '0';
  const extension = largeBodies && new LargeBody(core, context, credentials, largeBodies, options);
  const body = isDeclaredEmpty
    ? Buffer.alloc(0)
    : await readBody(request, response, options.maxRequestBytes, extension);
  if (mayAskForDigest && body.length === 0) await core.authenticate(credentials, record);
  // Before the body is looked at: some clients send none with NTLM's first message.
  await challengeNtlm(core, credentials, response);
  return {
    body,
    headers: request.headers,
    credentials,
    record,
    response,
    sendPart: (part) => sendPart(response, part),
  };
}
