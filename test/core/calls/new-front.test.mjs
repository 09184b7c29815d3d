import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { expect } from 'chai';
import { Caller, PASSWORD, send } from '../../support/caller.mjs';
import { ucsOk } from '../../support/command.mjs';
import { until } from '../../support/load.mjs';
import { seededStore, useNodes } from '../../support/node.mjs';
import { ConsoleClient } from '../../support/console-client.mjs';
import { startLineFront } from './line-front.mjs';

const ANN = 'ann@example.com';

describe('a new front on the core', () => {
  const startNode = useNodes();
  let db, node, front, socket, lines;
  const next = async () => JSON.parse((await lines.next()).value);
  function ask(command, fields) {
    socket.write(`${JSON.stringify({ command, ...fields })}\n`);
    return next();
  }
  const logged = () => node.logged.map((line) => JSON.parse(line)).filter(({ protocol }) => protocol === 'line');

  beforeEach(async () => {
    db = await seededStore();
    node = await startNode(db, { metricsPort: 0 });
    front = await startLineFront(node.core);
    socket = connect(front.address().port, '127.0.0.1');
    lines = createInterface({ input: socket })[Symbol.asyncIterator]();
  });
  afterEach(() => {
    socket.destroy();
    front.close();
  });

  it('signs in, adds a contact and hears of a change, with all of it on record', async () => {
    expect(await ask('signIn', { user: ANN, password: 'wrong' })).to.deep.equal({ refused: 'unauthenticated' });
    expect(await ask('signIn', { user: ANN, password: PASSWORD })).to.deep.equal({ signedIn: ANN });
    expect(await ask('add', { address: 'nonsense' })).to.deep.equal({ refused: 'invalid', field: 'address' });
    expect(await ask('add', { address: 'bob@example.com' })).to.deep.equal({ added: 'bob@example.com' });
    expect(await ask('follow')).to.deep.equal({ contacts: ['bob@example.com'] });
    await new Caller((await startNode(db)).url, ANN).addContact('cat@example.com');
    expect(await next()).to.deep.equal({ contacts: ['bob@example.com', 'cat@example.com'] });
    socket.destroy();
    await until(() => logged().length === 5);

    const CALLS = [
      ['SignIn', 'ErrorAccessDenied'],
      ['SignIn', 'NoError'],
      ['Add', 'ErrorInvalidArgument'],
      ['Add', 'NoError'],
      ['Follow', 'NoError'],
    ];
    const outcomes = (calls) => calls.map(({ operation, responseCode }) => [operation, responseCode]);
    expect(outcomes(logged())).to.deep.equal(CALLS);
    const added = logged()[3];
    expect(added).to.include({ caller: ANN, mailbox: ANN, source: '127.0.0.1' });

    const { text: metrics } = await send(node.metricsUrl, { method: 'GET' });
    for (const [operation, code] of CALLS)
      expect(metrics).to.include(`ucs_calls_total{operation="${operation}",code="${code}",status=""} 1`);

    const audit = JSON.parse(await ucsOk(['audit', 'list', '--json', '--db', db]));
    expect(audit.find(({ operation }) => operation === 'Add')).to.include({ actor: ANN, requestId: added.requestId });

    const history = (await (await ConsoleClient.signedIn(node.url)).ok('calls')).filter(({ via }) => via === 'line');
    expect(outcomes(history)).to.have.deep.members(CALLS);
    expect(history.map(({ answered }) => answered)).to.deep.equal(CALLS.map(() => true));
  });

  it('has its subscription ended with the credential', async () => {
    await ask('signIn', { user: ANN, password: PASSWORD });
    await ask('follow');
    await ucsOk(['user', 'set', ANN, '--disable', '--db', db]);
    expect(await next()).to.deep.equal({ refused: 'unauthenticated' });
  });

  it('has its subscription ended when the server stops', async () => {
    await ask('signIn', { user: ANN, password: PASSWORD });
    await ask('follow');
    await node.close();
    await until(() => logged().length === 2);
    expect(logged()[1]).to.include({ operation: 'Follow', responseCode: 'NoError' });
  });
});
