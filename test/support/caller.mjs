import { request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { buffer } from 'node:stream/consumers';
import { expect } from 'chai';
import { basic, envelope, operation } from './envelope.mjs';
import { attributeOf, elementsOf, parseXml } from './xml.mjs';

export const PASSWORD = 'a password for tests';

export const all = (element, name) => [...elementsOf(element)].filter((candidate) => candidate.name === name);
export const first = (element, name) => all(element, name)[0];
export const textOf = (element, name) => first(element, name)?.text;
export const idOf = (element, name) => attributeOf(first(element, name), 'Id');

class Reply {
  #root;

  constructor({ statusCode, headers }, bytes) {
    Object.assign(this, { status: statusCode, headers, bytes, text: bytes.toString() });
  }

  get root() {
    return (this.#root ??= parseXml(this.text));
  }

  get code() {
    return textOf(this.root, 'ResponseCode');
  }

  get message() {
    return textOf(this.root, 'MessageText') ?? textOf(this.root, 'Message');
  }

  get outcome() {
    return `${this.status} ${this.code}`;
  }
}

/** A stream of events stays open for minutes, so it is left after its first envelope. */
async function firstEnvelope(response) {
  let bytes = Buffer.alloc(0);
  for await (const chunk of response) {
    bytes = Buffer.concat([bytes, chunk]);
    const end = /<\/m:GetStreamingEventsResponse>.*?Envelope>/.exec(bytes.toString('latin1'));
    if (end) return bytes.subarray(0, end.index + end[0].length);
  }
  return bytes;
}

/** One HTTP request, with nothing added to it. */
export function send(url, { method = 'POST', body, headers = {}, read = buffer, ...options } = {}) {
  return new Promise((resolve, reject) => {
    const request = (String(url).startsWith('https') ? httpsRequest : httpRequest)(url, {
      method,
      headers,
      ...options,
    });
    request.on('response', (response) => read(response).then((bytes) => resolve(new Reply(response, bytes)), reject));
    request.on('error', reject).end(body);
  });
}

/** Sends a request whose reply is a stream. `next` resolves to one envelope at a time. */
export async function openStream({ url, authorization }, body) {
  const response = await fetch(url, { method: 'POST', body, headers: { authorization } });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let text = '';
  async function next() {
    for (let end; ;) {
      if ((end = /<\/(s:)?Envelope>/.exec(text))) {
        const whole = text.slice(0, end.index + end[0].length);
        text = text.slice(whole.length);
        return whole;
      }
      const { done, value } = await reader.read();
      if (done) return undefined;
      text += value;
    }
  }
  return { status: response.status, next, close: () => reader.cancel() };
}

/** Calls a server as one user, with HTTP Basic. */
export class Caller {
  constructor(url, address, password = PASSWORD) {
    Object.assign(this, { url, address, authorization: basic(address, password) });
  }

  post(body, headers = {}) {
    return send(this.url, { body, headers: { authorization: this.authorization, ...headers } });
  }

  /** For a request that may open a stream, of which the reply is then the first envelope. */
  postAny(body, headers = {}) {
    return send(this.url, { body, headers: { authorization: this.authorization, ...headers }, read: firstEnvelope });
  }

  call(name, fields, soapHeaders) {
    return this.post(envelope(operation(name, fields), soapHeaders));
  }

  async succeed(name, fields, soapHeaders) {
    const reply = await this.call(name, fields, soapHeaders);
    expect(reply.outcome, `${name}: ${reply.message}`).to.equal('200 NoError');
    return reply.root;
  }

  async addContact(ImAddress, DisplayName, GroupId) {
    return idOf(await this.succeed('AddNewImContactToGroup', { ImAddress, DisplayName, GroupId }), 'SourceId');
  }

  async addGroup(DisplayName) {
    return idOf(await this.succeed('AddImGroup', { DisplayName }), 'ExchangeStoreId');
  }

  async addDistributionGroup(SmtpAddress, DisplayName) {
    return idOf(await this.succeed('AddDistributionGroupToImList', { SmtpAddress, DisplayName }), 'ExchangeStoreId');
  }

  /** The list as plain data, with its change keys, so that two equal readings mean that nothing changed. */
  async list(soapHeaders) {
    const root = await this.succeed('GetImItemList', {}, soapHeaders);
    const item = (element, idName) => ({
      id: idOf(element, idName),
      changeKey: attributeOf(first(element, idName), 'ChangeKey'),
      name: textOf(element, 'DisplayName'),
    });
    return {
      groups: all(root, 'ImGroup').map((group) => ({
        ...item(group, 'ExchangeStoreId'),
        type: textOf(group, 'GroupType').replace('IPM.DistList.MOC.', ''),
        members: all(group, 'ItemId').map((member) => attributeOf(member, 'Id')),
      })),
      contacts: all(root, 'Persona').map((persona) => ({
        ...item(persona, 'SourceId'),
        address: textOf(persona, 'ImAddress'),
      })),
    };
  }

  async addresses(soapHeaders) {
    return (await this.list(soapHeaders)).contacts.map(({ address }) => address);
  }
}
