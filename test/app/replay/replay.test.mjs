import { cpSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { all, PASSWORD } from '../../support/caller.mjs';
import { ROOT, scratchFolder, ucs, ucsOk } from '../../support/command.mjs';
import { callContext, impersonation, NS } from '../../support/envelope.mjs';
import { useWorld } from '../../support/world.mjs';
import { attributeOf, parseXml } from '../../support/xml.mjs';

describe('ucs replay @slow', () => {
  let dir;
  const use = (name) => cpSync(join(ROOT, 'fixtures', name), (dir = scratchFolder()), { recursive: true });
  const read = (file) => readFileSync(join(dir, file), 'utf8');
  const edit = (file, change) => writeFileSync(join(dir, file), change(read(file)));
  const editAll = (suffix, change) =>
    readdirSync(dir)
      .filter((file) => file.endsWith(suffix))
      .forEach((file) => edit(file, change));
  const READ = '05-read-tagged.response.xml';
  beforeEach(() => use('tags'));

  async function expectRed(args, ...patterns) {
    const { status, stdout, stderr } = await ucs(['replay', dir, ...args]);
    for (const pattern of patterns) expect(stdout + stderr).to.match(pattern);
    expect(status).to.equal(1);
  }

  it("runs the project's own fixtures", async () => {
    const requests = readdirSync(join(ROOT, 'fixtures'), { recursive: true }).filter((name) =>
      name.endsWith('.request.xml'),
    );
    expect(await ucsOk(['replay', join(ROOT, 'fixtures')])).to.include(`${requests.length} matched, 0 differed`);
  });

  it("does not mind prefixes, attribute order, layout, encoding, ids, times, change keys or the server's version", async () => {
    cpSync(join(ROOT, 'fixtures/faults'), join(dir, 'faults'), { recursive: true });
    edit('faults/04-not-served.response.xml', (text) =>
      text.replace(/<s:Header>[^]*<\/s:Header>/, '').replace('<faultcode>t:', `<faultcode xmlns:a="${NS.t}">a:`),
    );
    editAll('.xml', (text) => text.replace(/Id="((?:contact|group|persona)-\w+)"/g, (_, id) => `Id="AAMk${btoa(id)}"`));
    editAll('.response.xml', (text) => {
      const respelled = text
        .replace(/(?<=[</])m:|(?<=xmlns):m/g, '')
        .replace(/(?<=[</]|xmlns:)t(?=[:=])/g, 'types')
        .replace(/(Id="[^"]*") ChangeKey="any"/g, "ChangeKey='EQAAAA==' $1")
        .replace(/>\s+</g, '><')
        .replace('<types:Personas/>', '<types:Personas>\r\n</types:Personas>')
        .replaceAll('2026-01-01T09:00:00Z', '2012-01-05T23:06:58.5+01:00')
        .replace('MinorVersion="1"', 'MinorVersion="0"');
      return Buffer.from(`\uFEFF${respelled}`, 'utf16le');
    });
    await ucsOk(['replay', dir]);
  });

  const CHANGES = {
    'a name': [(text) => text.replace('>Cy<', '>Cy <'), /Persona\[2\]\/DisplayName\n.*"Cy "\n.*"Cy"/],
    'a namespace': [
      (text) => text.replaceAll('t:GroupType', 'm:GroupType'),
      /GroupType\n.*namespace ".*messages"\n.*namespace ".*types"/,
    ],
    'the order of elements': [
      (text) => text.replace(/(<t:FileAs><\/t:FileAs>)(\s*<t:FileAsId>.*)/, '$2$1'),
      /<FileAsId>\n.*<FileAs>/,
    ],
    'an attribute': [(text) => text.replace('"Success"', '"Warning"'), /@ResponseClass\n.*"Warning"\n.*"Success"/],
    'a group member': [
      (text) => text.replace('contact-bob', 'contact-cy'),
      /ItemId\[1\]\/@Id\n.*"contact-cy"\n.*call "contact-bob"/,
    ],
    'a second name for one item': [
      (text) => text.replace('contact-bob', 'contact-new'),
      /"contact-new"\n.*call "contact-bob"/,
    ],
    'a missing element': [(text) => text.replace(/<t:ItemId Id="contact-cy".*/, ''), /nothing\n.*<ItemId>/],
  };
  for (const [name, [change, shown]] of Object.entries(CHANGES)) {
    it(`fails on ${name}, with the file, the path and both values`, async () => {
      edit(READ, change);
      await expectRed([], new RegExp(READ), /at +\/Envelope\/Body\//, shown, /9 matched, 1 differed/);
    });
  }

  it('fails where one id stands for two items', async () => {
    editAll('.response.xml', (text) => text.replace('persona-cy', 'persona-bob'));
    await expectRed([], /PersonaId\/@Id/, /the id of another item/);
  });

  it('hands a change key back as the server gave it, also after --update has rewritten its reply', async () => {
    use('address-book');
    editAll('.response.xml', (text) => text.replace('"contact-bob">', '"a key of Exchange">'));
    await ucsOk(['replay', dir]);
    editAll('.response.xml', (text) => text.replace('"Success"', '"Warning"'));
    await ucsOk(['replay', dir, '--update']);
    expect(read('11-update.response.xml')).to.include('NoError');
    await ucsOk(['replay', dir]);
    edit('11-update.request.xml', (text) => text.replace('key-1', 'key-never-given'));
    await expectRed([], /ErrorIrresolvableConflict/);
  });

  it('leaves out the paths of --ignore', async () => {
    editAll('.response.xml', (text) =>
      text
        .replaceAll('<t:ImAddress>', '<t:EmailAddress><t:Name>x</t:Name></t:EmailAddress>$&')
        .replaceAll('<t:PersonaId', '$& Extra="1"'),
    );
    await expectRed(['--ignore', 'Persona/EmailAddress'], /@Extra/);
    await ucsOk(['replay', dir, '--ignore', 't:Persona/t:EmailAddress', '--ignore', '/Envelope//*/@Extra']);
  });

  it("rewrites with --update only what differs or is missing, in the fixtures' own ids", async () => {
    const before = read(READ);
    edit(READ, (text) => text.replace('>Cy<', '>Dee<'));
    edit('03-tag.response.xml', (text) => `${text}<!-- kept -->`);
    rmSync(join(dir, '06-untag.response.xml'));
    expect(await ucsOk(['replay', dir, '--update'])).to.include('8 matched, 0 differed, 2 updated');
    const steady = (text) => text.replace(/ (ChangeKey|xmlns:\w)="[^"]*"|<t:CreationTime>[^<]*/g, '');
    expect(steady(read(READ))).to.equal(steady(before));
    expect(read('03-tag.response.xml')).to.include('kept');
    await ucsOk(['replay', dir]);
  });

  it('writes a JUnit report', async () => {
    edit(READ, (text) => text.replace('>Cy<', '>&lt;Cy&gt;<'));
    await expectRed(['--junit', join(dir, 'out/report.xml')]);
    const report = parseXml(read('out/report.xml'));
    expect(['tests', 'failures'].map((name) => attributeOf(report, name))).to.deep.equal(['10', '1']);
    expect(all(report, 'testcase')).to.have.length(10);
    expect(all(report, 'failure')[0].text).to.include('"<Cy>"');
  });

  it('signs in for captured requests, whoever they name', async () => {
    const header = callContext({ User: 'lync@contoso.example', Password: 'long gone' }).replace(
      '>',
      ` xmlns:u="${NS.u}">`,
    );
    editAll('.request.xml', (text) =>
      text.replace('<s:Header>', `$&${header}${impersonation('tony@fabrikam.example')}`),
    );
    await ucsOk(['replay', dir]);
  });

  it('refuses an --ignore that would leave out everything', async () => {
    for (const path of ['', '/', 'MessageText,', 'Body//'])
      expect((await ucs(['replay', dir, '--ignore', path])).status, path).to.equal(2);
  });

  it('does not let --update turn a success into a fault', async () => {
    edit('03-tag.request.xml', (text) => text.replace('ContactId', 'ContactID'));
    await expectRed(['--update'], /HTTP status/, /note +ErrorSchemaValidation/);
    expect(read('03-tag.response.xml')).to.include('NoError');
  });

  it('follows links, even in a circle', async () => {
    edit(READ, (text) => text.replace('Other Contacts', 'Other\u00A0Contacts'));
    const linked = dir;
    dir = scratchFolder();
    for (const [name, target] of Object.entries({ linked, circle: dir })) symlinkSync(target, join(dir, name));
    await expectRed([], /Other\\u\{a0\}Contacts/, /9 matched, 1 differed/);
  });

  it('says which id of a partial capture is unknown', async () => {
    edit('03-tag.request.xml', (text) => text.replace('contact-bob', 'AAMkAGQ1'));
    await expectRed([], /ErrorInvalidIdMalformed/, /No earlier reply has the id "AAMkAGQ1"/);
  });

  it('runs 9 before 10', async () => {
    for (const file of readdirSync(dir)) renameSync(join(dir, file), join(dir, file.replace(/^0/, '')));
    await ucsOk(['replay', dir]);
  });

  it('holds the throwaway server to Exchange with --strict', () =>
    expectRed(['--strict'], /Exchange has no operation TagImContact/));

  const ERRORS = {
    'no fixtures': [() => (dir = scratchFolder()), /No fixtures found/],
    'no such folder': [() => (dir = join(dir, 'absent')), /not a folder/],
    'a request with no reply': [() => rmSync(join(dir, READ)), /has no 05-read-tagged.response.xml/],
    'a reply with no request': [() => rmSync(join(dir, '03-tag.request.xml')), /has no 03-tag.request.xml/],
    'a cut-off reply': [
      () => edit(READ, (text) => text.slice(0, 900)),
      /05-read-tagged.response.xml is not well-formed/,
    ],
    'a misspelt setting': [
      () => writeFileSync(join(dir, 'scenario.json'), '{"users": [{"adress": "a@b"}]}'),
      /users\[0\].*adress/,
    ],
    'settings that are not JSON': [
      () => writeFileSync(join(dir, 'scenario.json'), '{"users": '),
      /scenario.json is not JSON/,
    ],
    'a step that is not there': [
      () => writeFileSync(join(dir, 'scenario.json'), '{"steps": {"x": {}}}'),
      /no x.request.xml/,
    ],
    'another status': [
      () => writeFileSync(join(dir, 'scenario.json'), '{"steps": {"03-tag": {"status": 401}}}'),
      /HTTP status\n.*401\n.*200/,
    ],
  };
  for (const [name, [spoil, cause]] of Object.entries(ERRORS)) {
    it(`never passes with ${name}`, async () => {
      spoil();
      await expectRed([], cause);
    });
  }

  describe('with --url', () => {
    const world = useWorld();
    const replay = (input, ...args) =>
      ucs(['replay', dir, '--url', world.url, '--user', 'bob@example.com', '--password-stdin', ...args], { input });

    it('plants the starting list there, and erases only with --clear', async () => {
      use('groups');
      expect((await replay(PASSWORD)).status).to.equal(0);
      await world.bob.addContact('mine@example.com');
      expect((await replay(PASSWORD)).status).to.equal(1);
      expect(await world.bob.addresses()).to.include('mine@example.com');
      expect((await replay(PASSWORD, '--clear')).status).to.equal(0);
    });

    it("acts on the user's list, whichever mailbox the capture names", async () => {
      editAll('.request.xml', (text) => text.replace('<s:Header>', `$&${impersonation('ann@example.com')}`));
      expect((await replay(PASSWORD)).status).to.equal(0);
      expect([await world.ann.addresses(), await world.bob.addresses()]).to.deep.equal([[], ['bob@example.com']]);
    });

    it('does not let a wrong password rewrite the fixtures', async () => {
      rmSync(join(dir, READ));
      const { status, stdout } = await replay('wrong', '--update');
      expect([status, stdout.includes('401'), existsSync(join(dir, READ))]).to.deep.equal([1, true, false]);
    });

    it('refuses a scenario with several callers, and a URL with a password', async () => {
      use('call-context');
      expect((await replay(PASSWORD)).stdout).to.include('--url has only one user');
      const { status, stderr } = await ucs(['replay', dir, '--url', 'http://ann:hunter2@127.0.0.1/']);
      expect([status, stderr.includes('hunter2')]).to.deep.equal([2, false]);
    });
  });
});
