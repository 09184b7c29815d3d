import { Refusal } from '../contacts/refusal.js';
import { loadContract } from '../contract/contract.js';
import { Fault } from '../contract/fault.js';
import type { Exchange, Route } from '../http/exchange.js';
import { jsonReply } from '../service/json-service.js';
import type { SoapService } from '../service/soap-service.js';
import type { Reply } from '../soap/reply.js';
import type { OperationSummary, Sent, Verdict } from './api.js';
import { EXAMPLE_NAMES, exampleFor, topicOf } from './examples.js';
import { type Gate, queryOf } from './gate.js';
import { thingsOf } from './things.js';

/** A stream may go on for half an hour, and its parts are gathered for one reply. */
const LARGEST_STREAM = 2 ** 22;

const ENDED_ACCESS = /^Error(AccessDenied|ImpersonateUserDenied)$/;

export function tryRoutes(gate: Gate, service: () => Promise<SoapService>): Route[] {
  const operations = gate.signedIn(async (): Promise<OperationSummary[]> => {
    const contract = await loadContract();
    return EXAMPLE_NAMES.map((name) => ({
      name,
      summary: contract.messagesOf(name).request.documentation,
      topic: topicOf(name),
    }));
  });

  const example = gate.signedIn(async (user, { request }) => {
    const name = EXAMPLE_NAMES.find((known) => known === queryOf(request).get('operation'));
    if (!name) throw new Refusal('ErrorItemNotFound', 'There is no such operation.');
    return exampleFor(await loadContract(), name, await thingsOf(gate.calls.store, user));
  });

  const validate = gate.signedIn(async (_, exchange): Promise<Verdict> => {
    const text = (await gate.body(exchange)).toString();
    const problem = (await service()).problemIn(text);
    return { problem: problem && { ...problem.place, reason: problem.reason } };
  });

  const preview = gate.signedIn(async (user, exchange) => {
    const body = await gate.body(exchange);
    return (await service()).preview(user, { body, headers: exchange.request.headers });
  });

  async function send(exchange: Exchange): Promise<Reply> {
    const { record } = exchange;
    const received = await gate.receive(exchange);
    // Checked apart, so that the page can tell a session that has ended from an envelope that is refused.
    await gate.calls.identify(received.credentials, record);
    const started = performance.now();
    let body = '';
    const sendPart = (part: Reply): Promise<void> => {
      if (body.length >= LARGEST_STREAM) return Promise.reject(Fault.tooLarge('The stream is too long to show here.'));
      body += `${part.body.toString()}\n`;
      return Promise.resolve();
    };
    record.via = 'Try it';
    const reply = await (await service()).answer({ ...received, sendPart });
    record.relayed = reply;
    // The parts have not left yet, and must not once the access under which they were read has ended.
    if (ENDED_ACCESS.test(record.responseCode ?? '') && reply.status !== 200) body = '';
    const { responseCode, cause } = record;
    const ms = Math.round(performance.now() - started);
    const sent: Sent = { status: reply.status, responseCode, cause, ms, body: body + reply.body.toString() };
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
