import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { startServer } from '../../../dist/index.js';
import { Caller, first, PASSWORD, send } from '../../support/caller.mjs';
import { ROOT, run, scratchFolder } from '../../support/command.mjs';
import { envelope } from '../../support/envelope.mjs';
import { newStore } from '../../support/stores.mjs';
import { startWorld, useWorld } from '../../support/world.mjs';
import { attributeOf } from '../../support/xml.mjs';

const ADD = ['AddNewImContactToGroup', { ImAddress: 'cy@example.com' }];
const failureOf = (promise) =>
  promise.then(
    () => expect.fail('It did not fail.'),
    (error) => error,
  );

describe('startServer', () => {
  const world = useWorld();

  it('prints nothing and leaves no file or handle, even with calls being delayed', async () => {
    const cwd = scratchFolder();
    const script = `
      require(${JSON.stringify(ROOT)}).startServer({ users: [{ address: 'a@b.example', token: 't' }] }).then(async (server) => {
        server.misbehave({ delayMs: 3_600_000, times: 12 });
        const call = () => fetch(server.url, { method: 'POST', headers: { authorization: 'Bearer t' }, body: ${JSON.stringify(envelope('<m:GetImItemList/>'))} });
        for (let n = 0; n < 12; n++) call().catch(() => {});
        while (server.calls().filter(({ request }) => request).length < 12) await new Promise(setImmediate);
        await server.close();
      })`;
    const result = await run(process.execPath, ['-e', script], {
      cwd,
      env: { TMPDIR: cwd, UCS_DB: join(cwd, 'unwanted.db') },
    });
    expect(result).to.deep.equal({ status: 0, stdout: '', stderr: '' });
    expect(readdirSync(cwd)).to.deep.equal([]);
  });

  it("leaves the flags of its host's V8 alone", async () => {
    // The tag is derived from the flags.
    const script = `
      const { cachedDataVersionTag } = require('node:v8');
      const before = cachedDataVersionTag();
      require(${JSON.stringify(ROOT)}).startServer().then(async (server) => {
        await server.close();
        console.log(cachedDataVersionTag() === before);
      })`;
    expect((await run(process.execPath, ['-e', script])).stdout).to.equal('true\n');
  });

  it('runs several servers that share nothing', async () => {
    const other = await startWorld();
    await other.ann.succeed(...ADD);
    await other.server.close();
    expect(await world.ann.addresses()).to.deep.equal([]);
  });

  it('seeds more at any time, and resets to its first seed', async () => {
    await world.server.seed({
      users: [
        {
          address: 'ann@example.com',
          list: { contacts: [{ address: 'cy@example.com', groups: ['Team', 'Favorites'], tagged: true }] },
        },
      ],
    });
    expect((await world.ann.list()).groups.map(({ name, members }) => `${name} ${members.length}`)).to.deep.equal([
      'Other Contacts 0',
      'Tagged 1',
      'Favorites 1',
      'Team 1',
    ]);
    world.server.misbehave({ httpStatus: 503, times: Infinity });
    await Promise.all([world.server.reset(), world.server.reset()]);
    expect(world.server.calls()).to.deep.equal([]);
    expect(await world.ann.addresses()).to.deep.equal([]);
  });

  it('does not reset a store that held data before', async () => {
    const db = await newStore();
    await (await startServer({ db, users: [{ address: 'ann@example.com', password: PASSWORD }] })).close();
    const server = await startServer({ db });
    expect((await failureOf(server.reset())).message).to.include('would erase');
    expect(await new Caller(server.url, 'ann@example.com').addresses()).to.deep.equal([]);
    await server.close();
  });

  it('lists the calls that it received, with no credential', async () => {
    await world.ann.succeed(...ADD);
    await send(world.url, { body: envelope('<m:GetImItemList/>') });
    expect(world.server.calls()).to.deep.equal([
      {
        operation: ADD[0],
        caller: 'ann@example.com',
        mailbox: 'ann@example.com',
        request: ADD[1],
        responseCode: 'NoError',
        status: 200,
      },
      { operation: 'GetImItemList', responseCode: 'ErrorAccessDenied', status: 401 },
    ]);
  });

  it('names a mistake in its options', async () => {
    expect((await failureOf(startServer({ user: [] }))).message).to.match(/"user"/);
    expect((await failureOf(startServer({ users: [{ address: 'ann' }] }))).message).to.match(/not an address/);
    expect(() => world.server.misbehave({ operation: 'AddGroup', httpStatus: 503 })).to.throw(/no operation AddGroup/);
    expect(() => world.server.misbehave({ times: 2 })).to.throw(/nothing to go wrong/);
  });

  describe('when told to misbehave', () => {
    const ANSWERS = [
      [{ responseCode: 'ErrorQuotaExceeded' }, '200 ErrorQuotaExceeded'],
      [{ responseCode: 'ErrorQuotaExceeded', fault: true }, '500 ErrorQuotaExceeded'],
      [{ responseCode: 'ErrorInternalServerError' }, '500 ErrorInternalServerError'],
      [{ httpStatus: 503 }, '503 ErrorInternalServerTransientError'],
    ];
    for (const [misbehaviour, outcome] of ANSWERS) {
      it(`answers ${outcome} to the chosen operation, so many times, and changes nothing`, async () => {
        world.server.misbehave({ operation: ADD[0], times: 2, ...misbehaviour });
        for (let time = 0; time < 2; time++) {
          expect((await world.ann.call(...ADD)).outcome).to.equal(outcome);
          expect(await world.ann.addresses()).to.deep.equal([]);
        }
        await world.ann.succeed(...ADD);
      });
    }

    it('answers ErrorServerBusy with a back-off, but not to a call that only draws the challenge', async () => {
      world.server.misbehave({ backOffMs: 250 });
      expect((await send(world.url, { body: envelope('<m:GetImItemList/>') })).status).to.equal(401);
      const { outcome, root } = await world.ann.call(...ADD);
      const value = first(first(root, 'MessageXml'), 'Value');
      expect([outcome, attributeOf(value, 'Name'), value.text]).to.deep.equal([
        '500 ErrorServerBusy',
        'BackOffMilliseconds',
        '250',
      ]);
    });

    it('delays a call, so that a later one overtakes it', async () => {
      world.server.misbehave({ operation: ADD[0], delayMs: 1000 });
      const delayed = world.ann.succeed(...ADD);
      while (!world.server.calls()[0]?.request) await new Promise(setImmediate);
      expect(await world.ann.addresses()).to.deep.equal([]);
      await delayed;
      expect(await world.ann.addresses()).to.have.length(1);
    });

    for (const [drop, count] of Object.entries({ 'before-commit': 0, 'after-commit': 1 })) {
      it(`drops the connection ${drop}`, async () => {
        world.server.misbehave({ drop });
        expect((await failureOf(world.ann.call(...ADD))).code).to.equal('ECONNRESET');
        expect(await world.ann.addresses()).to.have.length(count);
      });
    }
  });
});
