import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { PASSWORD } from '../../support/caller.mjs';
import { ROOT, scratchFolder, serve, ucs, ucsOk } from '../../support/command.mjs';
import { newStore } from '../../support/stores.mjs';

const FIXTURES = join(ROOT, 'fixtures/autodiscover');
const REPLIES = readdirSync(FIXTURES).filter((name) => name.endsWith('.response.xml'));
const repliesIn = (folder) => REPLIES.map((name) => readFileSync(join(folder, name), 'utf8'));

describe('ucs replay, of Autodiscover @slow', () => {
  let dir;
  beforeEach(() => cpSync(FIXTURES, (dir = scratchFolder()), { recursive: true }));
  const edit = (change) =>
    repliesIn(dir).forEach((text, index) => writeFileSync(join(dir, REPLIES[index]), change(text)));

  it("writes the same replies each time, with no trace of the server's port", async () => {
    for (const name of REPLIES) rmSync(join(dir, name));
    await ucsOk(['replay', dir, '--update']);
    expect(repliesIn(dir)).to.deep.equal(repliesIn(FIXTURES));
  });

  it("takes another server's name, version and place of an error, also when strict, and keeps the name", async () => {
    edit((text) =>
      text
        .replaceAll('http://127.0.0.1:8080', 'https://mail.example.com')
        .replace('>2507<', '>1<')
        .replace(/Line \d+/, 'Line 99'),
    );
    await ucsOk(['replay', dir, '--strict']);
    edit((text) => text.replace('>Ann<', '>Anne<'));
    expect(await ucsOk(['replay', dir, '--update'])).to.include('2 updated');
    expect(repliesIn(dir)[0]).to.include('>Ann<').and.include('mail.example.com').and.not.include('127.0.0.1');
  });

  it('runs against --url, and fails where the server names an endpoint that is not the one called', async () => {
    const db = await newStore();
    await ucsOk(['user', 'add', 'ann@example.com', '--name', 'Ann', '--password-stdin', '--db', db], {
      input: PASSWORD,
    });
    const replayWith = async (...flags) => {
      const server = await serve(['--db', db, ...flags]);
      const args = ['replay', dir, '--url', server.url, '--user', 'ann@example.com', '--password-stdin'];
      return ucs(args, { input: PASSWORD }).finally(() => server.stop());
    };
    expect((await replayWith()).status).to.equal(0);
    const { status, stdout } = await replayWith('--public-url', 'https://wrong.example');
    expect([status, stdout.includes('wrong.example')]).to.deep.equal([1, true]);
  });
});
