import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { startServer } from '../../dist/index.js';
import { Caller, send } from './caller.mjs';
import { ucsOk } from './command.mjs';

const WRITERS = ['a', 'b', 'c', 'd'].map((name) => `${name}@example.com`);

export const statusAt = async (url, path) => (await send(new URL(path, url), { method: 'GET' })).status;

/** Waits for a condition. The test's own timeout is the limit. */
export async function until(condition) {
  while (!(await condition())) await sleep(10);
}

/** Signs in with a token, which costs a new process no password hash. */
export function writer(url, address = WRITERS[0]) {
  return Object.assign(new Caller(url, address), { authorization: `Bearer token-of-${address}` });
}

export async function seedWriters(db, limits = { maxContacts: 1_000_000 }) {
  const users = WRITERS.map((address) => ({ address, token: `token-of-${address}` }));
  await (await startServer({ db, users, tenants: [{ name: 'Load', domains: ['example.com'], ...limits }] })).close();
  return db;
}

/** Adds and removes contacts from eight connections, and keeps every outcome that a client was told of. */
export class Load {
  successes = 0;
  /** Each other outcome, such as "500 ErrorInternalServerTransientError" or "no reply". */
  failures = new Set();
  /** For each writer and contact: whether it must be on the list. One whose last call is in doubt has no entry. */
  #promised = new Map(WRITERS.map((address) => [address, new Map()]));
  #count = 0;
  #loops = [];
  #running = false;

  start(...urls) {
    this.#running = true;
    this.#loops = Array.from({ length: 8 }, (_, n) => this.#loop(urls, WRITERS[n % WRITERS.length]));
  }

  async stop() {
    this.#running = false;
    await Promise.all(this.#loops);
  }

  progress(successes = 20) {
    const goal = this.successes + successes;
    return until(() => this.successes >= goal);
  }

  /** After an outage of the store has ended. Stops the load and the server. */
  async expectRecovery(server, db) {
    await this.progress(100);
    await this.stop();
    expect(await statusAt(server.url, '/readyz')).to.equal(200);
    await server.stop();
    expect(this.failures).to.have.keys('500 ErrorInternalServerTransientError');
    await this.expectNothingLost(db);
  }

  async expectNothingLost(db) {
    for (const [address, promised] of this.#promised) {
      const { contacts } = JSON.parse(await ucsOk(['list', address, '--json', '--db', db]));
      const stored = new Set(contacts.map((contact) => contact.address));
      expect([...promised].filter(([contact, present]) => stored.has(contact) !== present)).to.deep.equal([]);
    }
    expect(this.successes).to.be.above(0);
    await ucsOk(['check', '--db', db]);
  }

  async #loop(urls, address) {
    const promised = this.#promised.get(address);
    while (this.#running) {
      const n = this.#count++;
      const call = async (node, operation, fields) => {
        const reply = await writer(urls[node % urls.length], address)
          .call(operation, fields)
          .catch(() => undefined);
        if (reply?.code === 'NoError') return (this.successes++, reply);
        this.failures.add(reply?.outcome ?? 'no reply');
        return sleep(5);
      };
      const ImAddress = `contact${n}@example.org`;
      const added = await call(n, 'AddNewImContactToGroup', { ImAddress });
      if (!added) continue;
      if (n % 3 !== 0) promised.set(ImAddress, true);
      else if (await call(n + 1, 'RemoveContactFromImList', { ContactId: /SourceId Id="([^"]*)/.exec(added.text)[1] }))
        promised.set(ImAddress, false);
    }
  }
}
