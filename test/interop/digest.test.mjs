import { expect } from 'chai';
import { PASSWORD } from '../support/caller.mjs';
import { serve, ucsOk } from '../support/command.mjs';
import { envelope, operation } from '../support/envelope.mjs';
import { record } from '../support/recorder.mjs';
import { newStore } from '../support/stores.mjs';
import { needs, program, PYTHON, pythonModule, succeed } from '../support/tools.mjs';

const USERS = ['ann@example.com', 'zoë@example.com', '李@example.com'];
const GET_LIST = envelope(operation('GetImItemList'));
const SIGN_IN = `
import sys
from exchangelib import Configuration, Credentials
from exchangelib.protocol import Protocol
url, user, password = sys.argv[1:]
protocol = Protocol(config=Configuration(service_endpoint=url, credentials=Credentials(user, password)))
print(protocol.auth_type, protocol.version.build)
`;

describe('Digest, with real clients', () => {
  needs(program('curl'), pythonModule('exchangelib'));
  let server;
  const passwords = {};
  before(async () => {
    const db = await newStore();
    for (const user of USERS) {
      await ucsOk(['user', 'add', user, '--password-stdin', '--db', db], { input: PASSWORD });
      passwords[user] = (await ucsOk(['app-password', 'create', user, '--db', db])).trim();
    }
    server = await serve(['--db', db, '--digest', '--ntlm']);
  });
  after(() => server?.stop());

  const curl = async (user, ...args) =>
    (await succeed('curl', ['--noproxy', '*', '--fail', '-u', `${user}:${passwords[user]}`, ...args])).stdout;

  for (const user of USERS) {
    it(`curl makes two SOAP calls on one connection as ${user}`, async () => {
      const replies = await curl(user, '--digest', '-d', GET_LIST, server.url, server.url);
      expect(replies.match(/>NoError</g)).to.have.length(2);
    });
  }

  it('curl calls the JSON API, also when it chooses the scheme', async () => {
    const url = new URL('/api/v1/AddImGroup', server.url).href;
    for (const scheme of ['--digest', '--anyauth'])
      expect(await curl(USERS[0], scheme, '--json', JSON.stringify({ DisplayName: scheme }), url)).to.include(scheme);
  });

  it('curl is recorded', async () => {
    const recorder = await record(server.url);
    await curl(USERS[1], '--digest', '-d', GET_LIST, recorder.url).finally(() => recorder.stop());
    expect(await ucsOk(['replay', recorder.out])).to.include('1 matched');
  });

  // Python cannot put the third name, which is outside Latin-1, in a header.
  for (const user of USERS.slice(0, 2)) {
    it(`exchangelib chooses Digest over NTLM, and signs in as ${user}`, async () => {
      const args = ['-c', SIGN_IN, server.url, user, passwords[user]];
      const { stdout } = await succeed(PYTHON, args, { env: { no_proxy: '127.0.0.1' } });
      expect(stdout.trim()).to.equal('digest 15.1.2507.6');
    });
  }
});
