import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { createClient } from '../../../dist/index.js';
import { PASSWORD } from '../../support/caller.mjs';
import { ROOT, scratchFolder, ucs, ucsOk } from '../../support/command.mjs';
import { record } from '../../support/recorder.mjs';
import { useWorld } from '../../support/world.mjs';

const edit = (file, change) => writeFileSync(file, change(readFileSync(file, 'utf8')));

describe('ucs replay, of endpoints and instances @slow', () => {
  let dir;
  beforeEach(() => cpSync(join(ROOT, 'fixtures/endpoints'), (dir = scratchFolder()), { recursive: true }));

  const CHANGES = {
    'an id that the client chose': ['02-register-the-phone', 'Id="phone"', 'Id="tablet"', /Endpoint\/@Id/],
    'another preferred endpoint': ['08-bob-sees-both', '"endpoint-desk"', '"phone"', /text\/@preferredEndpointId/],
    'an expiry that is not there': ['04-first-note', / ExpiresAt="[^"]*"/, '', /@ExpiresAt/],
    'a value': ['06-phone-loses', 'At my desk', 'At home', /Current\/note/],
  };
  for (const [name, [step, from, to, path]] of Object.entries(CHANGES)) {
    it(`fails on ${name}`, async () => {
      edit(join(dir, `${step}.response.xml`), (text) => text.replace(from, to));
      const { status, stdout } = await ucs(['replay', dir]);
      expect(stdout).to.match(path);
      expect(status).to.equal(1);
    });
  }

  it("writes with --update the fixtures' name for an endpoint that the server named", async () => {
    const files = ['05-desk-wins', '08-bob-sees-both', '09-renew-the-desk'].map((step) =>
      join(dir, `${step}.response.xml`),
    );
    files.forEach((file) => rmSync(file));
    await ucsOk(['replay', dir, '--update']);
    for (const file of files) expect(readFileSync(file, 'utf8')).to.include('Id="endpoint-desk"');
  });
});

describe('ucs record, of endpoints and instances @slow', () => {
  const world = useWorld();
  let recorder;
  let ann;
  beforeEach(async () => {
    recorder = await record(world.url);
    ann = createClient({ url: recorder.url, user: 'ann@example.com', password: PASSWORD });
  });
  afterEach(() => recorder.stop());

  const READS = { GetCategories: { Publisher: ['ann@example.com'] }, GetContainers: {}, GetSubscribers: {} };
  for (const [name, request] of Object.entries(READS)) {
    it(`keeps the Token of ${name}, for which a replay sends the server's own`, async () => {
      const { Token } = await ann[name](request);
      await ann[name]({ ...request, Token });
      await recorder.stop();
      for (const file of [`0001-${name}.response.xml`, `0002-${name}.request.xml`]) {
        expect(recorder.files()[file]).to.include(Token);
        edit(join(recorder.out, file), (text) => text.replace(Token, 'token-1'));
      }
      await world.server.reset();
      const remote = ['--url', world.url, '--user', 'ann@example.com', '--password-stdin'];
      await ucsOk(['replay', recorder.out, ...remote], { input: PASSWORD });
      expect(world.server.calls().at(-1).request.Token).to.equal(Token);
    });
  }

  it('writes a scenario that replays, with generated ids, whole values and those who were asked about', async () => {
    const { Id: EndpointId } = (await ann.RegisterEndpoint({ Capability: [{ Name: 'text', Render: true }] })).Endpoint;
    const $xml = `<game><token>Top hat</token><hint>${PASSWORD}</hint></game>`;
    await ann.PublishCategories({
      Publication: [
        { Category: 'game', Instance: 0, Container: 200, Version: 0, ExpireType: 'endpoint', EndpointId, $xml },
      ],
    });
    await ann.GetCategories({ Publisher: ['ann@example.com', 'sip:bob@example.com', 'nobody@example.com'] });
    await ann.GetProvisioning();
    await ann.EndEndpoint({ EndpointId });
    await recorder.stop();

    const files = recorder.files();
    expect(files['0002-PublishCategories.request.xml']).to.include('<token>Top hat</token>');
    expect(Object.values(files).join()).not.to.include(PASSWORD);
    expect(await ucsOk(['replay', recorder.out])).to.include('5 matched');
  });
});
