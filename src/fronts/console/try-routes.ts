import { Refusal } from '../../domain/refusal.js';
import { loadContract } from '../../formats/contract/contract.js';
import type { Reply } from '../../formats/soap/reply.js';
import type { HttpContext, Route } from '../http/front.js';
import { jsonReply } from '../http/json-reply.js';
import { queryOf } from '../http/router.js';
import type { OperationSummary, SendResult, ValidationResult } from './api.js';
import { exampleValuesOf } from './example-values.js';
import { EXAMPLE_NAMES, exampleFor, topicOf } from './examples.js';
import type { OperationServices } from './operation-services.js';
import type { PageRequests } from './page-requests.js';

/** A stream may go on for half an hour, and its parts are gathered for one reply. */
const MAX_STREAM_LENGTH = 2 ** 22;

/** A reply is copied into JSON to be shown, and only the original counts as memory for replies. */
const MAX_SHOWN_BYTES = 2 ** 22;

function shownText({ body }: Reply): string {
  if (body.length <= MAX_SHOWN_BYTES) return body.toString();
  const start = body.toString('utf8', 0, body.lastIndexOf('<', MAX_SHOWN_BYTES));
  return `${start}\n<!-- The reply has ${body.length} bytes, which is too many to show whole. -->`;
}

const ACCESS_DENIED = /^Error(AccessDenied|ImpersonateUserDenied)$/;

export function tryRoutes(page: PageRequests, services: OperationServices): Route[] {
  const operations = page.signedIn(async (): Promise<OperationSummary[]> => {
    const contract = await loadContract();
    return EXAMPLE_NAMES.map((name) => ({
      name,
      summary: contract.messagesOf(name).request.documentation,
      topic: topicOf(name),
    }));
  });

  const example = page.signedIn(async ({ call, request }) => {
    const name = EXAMPLE_NAMES.find((known) => known === queryOf(request).get('operation'));
    if (!name) throw new Refusal('not-found', 'There is no such operation.');
    return exampleFor(await loadContract(), name, await exampleValuesOf(call));
  });

  const validate = page.signedIn(async ({ body }): Promise<ValidationResult> => {
    const text = (await body()).toString();
    const problem = (await services.soapService()).problemIn(text);
    return { problem: problem && { ...problem.place, reason: problem.reason } };
  });

  const preview = page.signedIn(async ({ call, request, body }) => {
    const message = { body: await body(), headers: request.headers };
    return (await services.soapService()).preview(call, message);
  });

  async function send(context: HttpContext): Promise<Reply> {
    const { record } = context;
    const received = await page.receive(context);
    // Authenticated first, so that the page can tell an expired session from a refused envelope.
    await page.core.authenticate(received.credentials, record);
    const started = performance.now();
    let body = '';
    const sendPart = (part: Reply): Promise<void> => {
      if (body.length >= MAX_STREAM_LENGTH)
        return Promise.reject(new Refusal('too-large', 'The stream is too long to show here.'));
      body += `${part.body.toString()}\n`;
      return Promise.resolve();
    };
    record.protocol = 'Try it';
    const reply = await (await services.soapService()).answer({ ...received, sendPart });
    context.innerReply = reply;
    // The buffered parts of a stream are discarded if the caller has lost access since they were read.
    if (ACCESS_DENIED.test(record.responseCode ?? '') && reply.status !== 200) body = '';
    const { responseCode, cause } = record;
    const ms = Math.round(performance.now() - started);
    const sent: SendResult = { status: reply.status, responseCode, cause, ms, body: body + shownText(reply) };
    return jsonReply(sent);
  }

  return [
    ['/operations', { GET: operations }],
    ['/example', { GET: example }],
    ['/validate', { POST: validate }],
    ['/preview', { POST: preview }],
    ['/send', { POST: send }],
  ];
}
