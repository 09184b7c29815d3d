import { expect } from 'chai';
import { PASSWORD } from './caller.mjs';
import { sendJson } from './json.mjs';

/** Asks the console's routes as its page does, with no browser. */
export class ConsoleClient {
  constructor(url, cookie) {
    Object.assign(this, { url, cookie });
  }

  static async signedIn(url, user = 'ann@example.com', password = PASSWORD) {
    const reply = await new ConsoleClient(url).post('session', { user, password });
    expect(reply.status, reply.text).to.equal(200);
    return new ConsoleClient(url, reply.headers['set-cookie'][0].split(';')[0]);
  }

  /** A header whose value is undefined is left out. */
  ask(method, path, body, headers = {}) {
    const { origin } = new URL(this.url);
    const all = {
      origin,
      'sec-fetch-site': 'same-origin',
      'x-requested-with': 'test',
      cookie: this.cookie,
      ...headers,
    };
    const given = Object.entries(all).filter(([, value]) => value !== undefined);
    return sendJson(`${origin}/console/${path}`, { method, body, headers: Object.fromEntries(given) });
  }

  get(path) {
    return this.ask('GET', path);
  }

  post(path, body = {}, headers) {
    return this.ask('POST', path, body, headers);
  }

  /** Expects success, and returns the JSON. With a body it posts. */
  async ok(path, body) {
    const { status, json, text } = await this.ask(body === undefined ? 'GET' : 'POST', path, body);
    expect(status, `${path}: ${text}`).to.equal(200);
    return json;
  }
}
