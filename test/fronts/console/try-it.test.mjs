import { expect } from 'chai';
import { callContext, envelope, operation } from '../../support/envelope.mjs';
import { PASSWORD } from '../../support/caller.mjs';
import { OPERATION_NAMES } from '../../support/internals.mjs';
import { until } from '../../support/load.mjs';
import { populateMailbox } from '../../support/sample-requests.mjs';
import { ConsoleClient } from '../../support/console-client.mjs';
import { useWorld } from '../../support/world.mjs';

describe("the console's Try it", () => {
  const world = useWorld({ distributionLists: [{ address: 'team@example.com', members: ['bob@example.com'] }] });
  let ann;
  beforeEach(async () => (ann = await ConsoleClient.signedIn(world.url)));

  it('has a valid example of every operation on an empty mailbox, and says what that lacks', async () => {
    const operations = await ann.ok('operations');
    expect(operations.map(({ name }) => name)).to.have.members([...OPERATION_NAMES]);
    for (const { name, summary, topic } of operations) {
      const { envelope: text, lacking } = await ann.ok(`example?operation=${name}`);
      expect(await ann.ok('validate', text), name).to.deep.equal({});
      expect([lacking.length > 0, summary !== '', topic !== ''], name).to.deep.equal([
        text.includes('MISSING'),
        true,
        true,
      ]);
    }
    expect((await ann.get('example?operation=constructor')).status).to.equal(404);
  });

  for (const name of OPERATION_NAMES) {
    it(`has an example of ${name} that succeeds on a populated mailbox`, async () => {
      const idFor = await populateMailbox(world.ann);
      const { envelope: text, lacking } = await ann.ok(`example?operation=${name}`);
      expect(lacking).to.deep.equal([]);
      const sending = ann.ok('send', text);
      if (name === 'GetStreamingEvents') {
        // It would stay open for a minute. A server that stops ends it as its time would.
        expect(text).to.include(idFor('stream'));
        await until(() => world.server.calls().length > 0);
        await world.ann.list();
        await world.server.close();
      }
      const { status, responseCode, cause, body } = await sending;
      expect([status, responseCode], cause).to.deep.equal([200, 'NoError']);
      expect(body).to.include(`${name}Response`);
    });
  }

  it('gives the line of a problem, and carries nothing out', async () => {
    const { envelope: text } = await ann.ok('example?operation=AddImGroup');
    const before = await world.ann.list();
    for (const [right, wrong, reason] of [
      ['New group', '', 'DisplayName'],
      ['New group', 'A & B', ''],
      [/m:DisplayName/g, 'm:Name', 'not expected'],
      [/m:AddImGroup/g, 'm:AddGroup', 'not served'],
    ]) {
      const line = text.slice(0, text.search(right)).split('\n').length;
      for (const end of ['\n', '\r\n']) {
        const { problem } = await ann.ok('validate', text.replace(right, wrong).replaceAll('\n', end));
        expect([problem.line, problem.reason.includes(reason)], problem.reason).to.deep.equal([line, true]);
      }
    }
    expect((await ann.ok('validate', '')).problem.line).to.equal(1);
    expect(await ann.ok('validate', text)).to.deep.equal({});
    expect(await world.ann.list()).to.deep.equal(before);
  });

  it('sends as the signed-in user, and as nobody else', async () => {
    const add = (context) =>
      ann.ok('send', envelope(operation('AddImGroup', { DisplayName: 'A' }), callContext(context)));
    expect(await add({ Mailbox: 'bob@example.com' })).to.include({
      status: 500,
      responseCode: 'ErrorImpersonateUserDenied',
    });
    expect(await add({ User: 'bob@example.com', Password: PASSWORD })).to.include({ status: 401 });
    expect(await add({})).to.include({ status: 200, responseCode: 'NoError' });
    expect((await add({})).cause).to.include('has the name "A"');
    expect([(await world.ann.list()).groups.length, (await world.bob.list()).groups.length]).to.deep.equal([4, 3]);
  });
});
