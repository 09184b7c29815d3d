import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { PASSWORD } from '../support/caller.mjs';
import { ROOT, scratchFolder, ucs, ucsOk } from '../support/command.mjs';
import { record } from '../support/recorder.mjs';
import { needs, PYTHON, pythonModule, succeed } from '../support/tools.mjs';
import { startWorld } from '../support/world.mjs';

const LIST = {
  contacts: ['Old', 'Older'].map((name) => ({ address: `${name}@example.com`, name, groups: [`${name} friends`] })),
};

describe('a zeep conversation, recorded', () => {
  needs(pythonModule('zeep'));
  let recorder;
  let files;
  before(async () => {
    const { server } = await startWorld({ users: [{ address: 'cy@example.com', password: PASSWORD, list: LIST }] });
    recorder = await record(server.url);
    const env = {
      EWS_URL: recorder.url,
      EWS_USER: 'cy@example.com',
      EWS_PASSWORD: PASSWORD,
      PYTHON,
      no_proxy: '127.0.0.1',
    };
    await succeed('sh', [join(ROOT, 'examples/zeep/run.sh')], { cwd: scratchFolder(), env });
    await recorder.stop();
    await server.close();
    files = recorder.files();
  });

  it('replays green on a fresh server, and holds no password', async () => {
    expect(await ucsOk(['replay', recorder.out])).to.match(/^([4-9]|\d\d) matched, 0 differed/m);
    expect(Object.values(files).join()).not.to.include(PASSWORD);
  });

  const CHANGES = {
    name: (text) => text.replace('>Older<', '>Oldest<'),
    'group member': (text) => {
      const [old, older] = JSON.parse(files['scenario.json']).users[0].list.contacts;
      return text.replace(`<t:ItemId Id="${old.id}"`, `<t:ItemId Id="${older.id}"`);
    },
  };
  for (const [what, change] of Object.entries(CHANGES)) {
    it(`replays red after one ${what} is changed`, async () => {
      const name = Object.keys(files).find((file) => file.endsWith('GetImItemList.response.xml'));
      writeFileSync(join(recorder.out, name), change(files[name]));
      const { status, stdout } = await ucs(['replay', recorder.out]);
      writeFileSync(join(recorder.out, name), files[name]);
      expect([status, stdout.includes(name)]).to.deep.equal([1, true]);
    });
  }
});
