import { expect } from 'chai';
import { send } from './caller.mjs';
import { envelope } from './envelope.mjs';
import { loadContract, readElement } from './internals.mjs';
import { sampleRequest } from './sample-requests.mjs';
import { parseXml, partsOf } from './xml.mjs';

const contract = await loadContract();

/** One HTTP request whose reply is JSON. A body that is no string or buffer is written as JSON. */
export async function sendJson(url, { body, ...options }) {
  const isRaw = typeof body === 'string' || Buffer.isBuffer(body);
  // With a string for a body, Node would write the headers in UTF-8 too.
  const bytes = body === undefined ? undefined : Buffer.from(isRaw ? body : JSON.stringify(body));
  const { status, headers, text } = await send(url, { ...options, body: bytes });
  expect(headers['content-type'], text).to.equal('application/json; charset=utf-8');
  const json = JSON.parse(text);
  return { status, headers, text, json, outcome: [status, json.ResponseCode, json.Field].filter(Boolean).join(' ') };
}

/** Calls the JSON API as a Caller's user. The reply's `outcome` is its status, response code and field. */
export const callJson = ({ url, authorization }, name, body = {}, headers = {}) =>
  sendJson(new URL(`/api/v1/${name}`, url), { body, headers: { ...(authorization && { authorization }), ...headers } });

export async function jsonOk(caller, name, body, headers) {
  const { status, json, text } = await callJson(caller, name, body, headers);
  expect(status, `${name}: ${text}`).to.equal(200);
  return json;
}

const contentOf = (root) => partsOf(root).content;

/** A SOAP reply as data, read by the XSD. */
export const dataOf = (name, reply) => readElement(contentOf(reply.root), contract.messagesOf(name).response.type);

/** The sample request of an operation, as JSON. */
export const sampleJson = (name, idFor) =>
  readElement(contentOf(parseXml(envelope(sampleRequest(name, idFor)))), contract.messagesOf(name).request.type);
