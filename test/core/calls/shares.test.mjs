import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { envelope } from '../../support/envelope.mjs';
import { heldWork } from '../../support/held-work.mjs';
import { seedWriters, statusAt, until, writer } from '../../support/load.mjs';
import { useNodes } from '../../support/node.mjs';
import { useStatements } from '../../support/statements.mjs';
import { engine, newStore } from '../../support/stores.mjs';

const [A, B, C] = ['a@example.com', 'b@example.com', 'c@example.com'];

describe("a caller's share of the store", () => {
  let db, node, held;
  afterEach(() => held.release());
  const startNode = useNodes();
  const statements = useStatements();
  beforeEach(async () => {
    db = await seedWriters(await newStore());
    held = heldWork();
  });

  /** Resolves to the result, or to the name of the error's class. */
  function callAs(user, work, signal) {
    const credentials = [{ kind: 'token', token: `token-of-${user}` }];
    const origin = { protocol: 'test', operation: 'Test', source: '127.0.0.1' };
    return node.core.call({ ...origin, credentials, signal }, work).catch((error) => error.constructor.name);
  }

  /** Resolves once 32 long reads are in the store, under way or queued. */
  async function startSearches(user, signal) {
    let admitted = 0;
    const search = ({ mailbox, culture }) => {
      admitted++;
      return mailbox.withView(culture, async (view) => {
        await held.pause();
        return view.contacts(['none']);
      });
    };
    const results = Promise.all(Array.from({ length: 32 }, () => callAs(user, search, signal)));
    await until(() => admitted === 32 && held.started > 0);
    return { results };
  }

  const groupsOf = async (user) => (await writer(node.url, user).list()).groups.map(({ name }) => name);

  it("lets another's write go before most of a caller's slow ones", async () => {
    node = await startNode(db);
    const ended = [];
    const write = (user, name, ms) =>
      callAs(user, async ({ mailbox }) => {
        await mailbox.change((list) => sleep(ms).then(() => list.addGroup(name)));
        ended.push(name);
      });
    await Promise.all([...Array.from({ length: 12 }, (_, n) => write(A, `${n}`, 30)), write(B, 'small', 0)]);
    expect(ended).to.have.length(13);
    expect(ended.indexOf('small')).to.be.below(6);
  });

  for (const dbConnections of [2, 10]) {
    it(`leaves others room to read and write, with ${dbConnections} connections`, async () => {
      node = await startNode(db, { dbConnections });
      const { results } = await startSearches(A);
      await writer(node.url, B).addGroup('Team');
      expect(await groupsOf(B)).to.include('Team');
      expect(held.started).to.be.at.most(5);
      held.release();
      expect(await results).to.deep.equal(Array(32).fill([]));
    });
  }

  it('leaves room for authentication, though two callers have used theirs up', async () => {
    node = await startNode(db);
    const searches = [await startSearches(A), await startSearches(B)];
    expect(await callAs(C, ({ caller }) => caller.address)).to.equal(C);
    held.release();
    await Promise.all(searches.map(({ results }) => results));
  });

  it('is not needed for readiness, even with one connection', async () => {
    node = await startNode(db, { dbConnections: 1 });
    const reading = callAs(A, ({ mailbox, culture }) => mailbox.withView(culture, held.pause));
    await until(() => held.started === 1);
    expect(await statusAt(node.url, '/readyz')).to.equal(200);
    held.release();
    await reading;
  });

  describe('once the caller has gone', () => {
    let connection;
    beforeEach(async () => {
      node = await startNode(db, { dbConnections: 2 });
      connection = new AbortController();
    });

    it('reads stop at their next statement, and those in the queue never start', async () => {
      const { results } = await startSearches(A, connection.signal);
      const { started } = held;
      const run = await statements.during(() => {
        connection.abort();
        held.release();
        return results;
      });
      expect(await results).to.deep.equal(Array(32).fill('CallAborted'));
      expect(run).to.deep.equal(Array(started).fill('ROLLBACK'));
      expect(node.logged.join()).not.to.include('call failed');
    });

    it('a write that has begun commits, and one in the queue never starts', async () => {
      let admitted = 0;
      const addGroup = (name) => {
        const change = async (list) => {
          await held.pause();
          await list.addGroup(name);
        };
        return callAs(A, ({ mailbox }) => ++admitted && mailbox.change(change), connection.signal);
      };
      const begun = addGroup('Begun');
      await until(() => held.started === 1);
      const queued = addGroup('Queued');
      await until(() => admitted === 2);
      connection.abort();
      held.release();
      await begun;
      expect(await queued).to.equal('CallAborted');
      expect(await groupsOf(A))
        .to.include('Begun')
        .and.not.include('Queued');
    });

    it('a write sent over HTTP that is still waiting its turn is dropped', async () => {
      const unlock = await engine.lock(db);
      const first = callAs(A, ({ mailbox }) => {
        void held.pause();
        return mailbox.change((list) => list.addGroup('First'));
      });
      await until(() => held.started === 1);
      const sent = request(node.url, { method: 'POST', headers: { authorization: `Bearer token-of-${A}` } });
      const body = envelope('<m:AddImGroup><m:DisplayName>Left</m:DisplayName></m:AddImGroup>');
      await new Promise((resolve) => sent.on('error', () => {}).end(body, resolve));
      await groupsOf(B);
      sent.destroy();
      await groupsOf(B);
      await unlock();
      await first;
      await until(() => node.logged.some((line) => line.includes('connection dropped')));
      expect(await groupsOf(A))
        .to.include('First')
        .and.not.include('Left');
    });
  });
});
