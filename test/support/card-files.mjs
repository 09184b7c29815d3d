import { expect } from 'chai';
import { all, send } from './caller.mjs';

/** The unfolded lines of a card, without its frame. */
export const linesOf = (card) =>
  card
    .replace(/\r?\n[ \t]/g, '')
    .split(/\r?\n/)
    .filter((line) => line && !/^(BEGIN|END|VERSION):/.test(line));

/** The cards of a user's Contacts over CardDAV, by their file names. Every request must succeed. */
export class CardFiles {
  constructor({ url, address, authorization }) {
    Object.assign(this, { authorization, book: new URL(`/carddav/books/${address}/contacts/`, url) });
  }

  async #succeed(method, name, headers, body) {
    const { authorization, book } = this;
    const reply = await send(new URL(name, book), { method, body, headers: { authorization, ...headers } });
    expect(reply.status, `${method} ${name}: ${reply.text}`).to.be.within(200, 299);
    return reply;
  }

  async names() {
    const body = '<propfind xmlns="DAV:"><prop><getetag/></prop></propfind>';
    const { root } = await this.#succeed('PROPFIND', '', { depth: '1', 'content-type': 'text/xml' }, body);
    return all(root, 'href').flatMap(({ text }) => text.split('/').at(-1) || []);
  }

  async get(name, version = '3.0') {
    return (await this.#succeed('GET', name, { accept: `text/vcard; version=${version}` })).text;
  }

  put(name, card) {
    return this.#succeed('PUT', name, { 'content-type': 'text/vcard; charset=utf-8' }, card);
  }

  delete(name) {
    return this.#succeed('DELETE', name);
  }
}
