import { once } from 'node:events';
import { chmodSync, existsSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect } from 'chai';
import fc from 'fast-check';
import { createClient, startServer } from '../../../dist/index.js';
import { EFFORT, SEED } from '../../support/mutations.mjs';
import { PASSWORD } from '../../support/caller.mjs';
import { scratchFolder, serve, start } from '../../support/command.mjs';
import { MAIN, Migration, Store } from '../../support/internals.mjs';
import { until } from '../../support/load.mjs';
import { newStore } from '../../support/stores.mjs';
import { startWorld, useWorld } from '../../support/world.mjs';
import { attributed, startExchange } from './exchange-stand-in.mjs';
import { ANN, comparable, operatorOf, peopleIn, samplePath, vcard } from '../../support/transfers.mjs';

const BRIDGE = ['--user', 'bridge@example.com', '--password-stdin'];

describe('ucs migrate @slow', () => {
  let a;
  let b;
  const source = useWorld(async () => ({ db: (a = await operatorOf(await newStore())).db }));
  beforeEach(async () => {
    b = await operatorOf();
    await a.ok(['import', samplePath('roaming.xml'), '--mailbox', ANN]);
  });
  const migrating = (...args) => ['migrate', '--from', source.url, ...BRIDGE, ...args];
  const stateOf = async (mailbox) => (await b.json(['migration', 'status', mailbox]))[0].state;

  it('moves a pool export from A to B, where a mirror follows changes through a restart: equal at every step', async () => {
    await a.ok(['import', samplePath('DocItemSet.xml')]);
    await b.ok(migrating(ANN), PASSWORD);
    expect(comparable(await b.export())).to.equal(comparable(await a.export()));
    expect(await b.export()).to.include('ucsMode="migrated"');

    await b.ok(['user', 'set', ANN, '--password-stdin'], PASSWORD);
    let server = await serve(['--db', b.db]);
    const out = join(scratchFolder(), 'ann.xml');
    const mirroring = ['mirror', '--url', server.url, '--user', ANN, '--password-stdin', '--out', out];
    const mirror = start(process.execPath, [MAIN, ...mirroring], { input: PASSWORD });
    const client = createClient({ url: server.url, user: ANN, password: PASSWORD });
    async function expectMirrorToFollow() {
      const exported = await b.export();
      await until(() => existsSync(out) && readFileSync(out, 'utf8') === exported);
    }
    await expectMirrorToFollow();
    const { ImGroup } = await client.AddImGroup({ DisplayName: 'New' });
    await client.AddNewImContactToGroup({ ImAddress: 'Cy@example.com', GroupId: ImGroup.ExchangeStoreId });
    await expectMirrorToFollow();

    await server.stop('SIGKILL');
    await mirror.output(/Trying again/, 'stderr');
    server = await serve(['--db', b.db, '--port', new URL(server.url).port]);
    await client.UpdateImContact({ ImAddress: 'zoe@example.com', DisplayName: 'Zoé', Subscribed: true });
    await client.RemoveImGroup({ GroupId: ImGroup.ExchangeStoreId });
    await expectMirrorToFollow();
    expect((await mirror.stop()).status).to.equal(0);

    await client.AddImGroup({ DisplayName: 'Last' });
    chmodSync(out, 0o666);
    await b.ok([...mirroring, '--once'], PASSWORD);
    expect(statSync(out).mode & 0o777).to.equal(0o666);
    expect(readFileSync(out, 'utf8')).to.equal(await b.export());
    expect((await b.run(mirroring, 'wrong')).stderr).to.include('credentials are not valid');
    await server.stop();
  });

  it('says what a source with no change feed cannot carry, and can empty it too', async () => {
    const exchange = await startWorld({ db: a.db, strict: true });
    const printed = await b.ok(['migrate', '--from', exchange.url, ...BRIDGE, ANN, '--remove-from-source'], PASSWORD);
    await exchange.server.close();
    expect(printed)
      .to.include('added 3 contacts and 3 groups')
      .and.include('do not carry subscribed')
      .and.include('removed 3 contacts and 3 groups');
    expect(await b.export())
      .to.include('tag="true"')
      .and.include('phoneSipAddress="sip:desk@example.com"');
  });

  it('waits out a busy or failing source, and goes on past a mailbox that is not there or is disabled', async () => {
    for (const misbehaviour of [{ backOffMs: 300 }, { httpStatus: 503 }, { drop: 'before-commit' }])
      source.server.misbehave(misbehaviour);
    await b.ok(['user', 'add', 'bob@example.com']);
    await b.ok(['migration', 'set', 'bob@example.com', 'disabled']);
    const { status, stdout } = await b.run(migrating('nobody@example.com', 'bob@example.com', ANN), PASSWORD);
    expect(stdout).to.match(
      /nobody@example.com: REFUSED.*does not exist.*\nbob@example.com: REFUSED.*disabled.*\nann@example.com: new mailbox/,
    );
    expect([status, await stateOf(ANN)]).to.deep.equal([1, 'migrated']);
    await source.ann.addContact('later@example.com');
    expect(await b.ok(migrating(ANN), PASSWORD)).to.include('added 1 contact');
  });

  it('does not take a bare HTTP 500 for a source with no change feed', async () => {
    let failures = 2;
    const proxy = createServer(async (request, response) => {
      const body = await text(request);
      if (body.includes('GetImListChanges') && failures-- > 0) return response.writeHead(500).end('Oops');
      const reply = await source.bridge.post(body);
      response.writeHead(reply.status).end(reply.bytes);
    });
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    await b.ok(['migrate', '--from', `http://127.0.0.1:${proxy.address().port}`, ...BRIDGE, ANN], PASSWORD);
    proxy.close();
    expect(comparable(await b.export())).to.equal(comparable(await a.export()));
  });

  it('resumes after being killed, and then holds the only copy', async () => {
    const before = await a.export();
    const args = migrating('bob@example.com', ANN, '--remove-from-source', '--db', b.db);
    source.server.misbehave({ operation: 'RemoveImGroup', delayMs: 60_000 });
    const killed = start(process.execPath, [MAIN, ...args], { input: PASSWORD });
    await until(() => source.server.calls().some(({ operation }) => operation === 'RemoveImGroup'));
    await until(async () => (await stateOf('bob@example.com')) === 'migrated');
    await killed.stop('SIGKILL');
    expect(await stateOf(ANN)).to.equal('migrating');
    expect(await b.export()).to.include('ucsMode="allowed"');

    source.server.misbehave({ operation: 'RemoveImGroup', drop: 'after-commit' });
    expect(await b.ok(args, PASSWORD)).to.include('bob@example.com: done in the last run');
    expect(comparable(await b.export())).to.equal(comparable(before));
    expect((await source.ann.list()).groups.map(({ members }) => members.length)).to.deep.equal([0, 0, 0]);

    const refused = await b.run(['migration', 'rollback', ANN]);
    expect([refused.status, /only copy/.test(refused.stderr)]).to.deep.equal([1, true]);
    expect(refused.stderr).to.include('That would take back 3 contacts and 3 groups');
    await b.ok(['migration', 'rollback', ANN, '--force']);
    expect((await b.json(['migration', 'status', ANN]))[0]).to.include({
      state: 'allowed',
      contacts: 0,
      holdsOnlyCopy: false,
    });
  });

  it('leaves at the source what our store does not hold in full', async () => {
    await (
      await startServer({
        db: b.db,
        users: [{ address: ANN, list: { contacts: [{ address: 'zoe@example.com', name: 'Another name' }] } }],
      })
    ).close();
    expect(await b.ok(migrating(ANN, '--remove-from-source'), PASSWORD))
      .to.include('left sip:zoe@example.com at the source')
      .and.include('left the group Équipe');
    expect(await source.ann.addresses()).to.deep.equal(['sip:zoe@example.com']);
  });

  it("carries a contact's fields and level from another ucs, and then removes everything", async () => {
    const client = createClient({ url: source.url, user: ANN, password: PASSWORD });
    await a.import(vcard('FN:Cy', 'IMPP:sip:cy@example.org', 'ORG:Acme', 'NOTE:Tall', 'CATEGORIES:Empty'));
    const { Persona } = await client.AddNewImContactToGroup({ ImAddress: 'sip:di@example.org' });
    const SetItemField = [{ FieldURI: { FieldURI: 'contacts:Mileage' }, Contact: { Mileage: '12' } }];
    await client.UpdateItem({
      ConflictResolution: 'AlwaysOverwrite',
      ItemChanges: {
        ItemChange: [{ ItemId: Persona.Attributions.Attribution[0].SourceId, Updates: { SetItemField } }],
      },
    });
    await client.SetContainerMembers({ Container: [{ Id: 400, Add: [{ Type: 'user', Value: 'di@example.org' }] }] });
    const before = await a.people();
    expect(before.find(({ listedAs }) => listedAs === 'sip:di@example.org')).to.include({ Mileage: '12' });

    const { mailboxes } = JSON.parse(await b.ok(migrating(ANN, '--remove-from-source', '--json'), PASSWORD));
    expect(mailboxes[0].source).to.deep.equal({ removed: { contacts: 5, groups: 3 }, left: [], whyLeft: [] });
    expect(await b.people()).to.deep.equal(before);
    const { containers } = await b.json(['privacy', ANN]);
    expect(JSON.stringify(containers.find(({ id }) => id === 400))).to.include('di@example.org');
  });

  it('leaves a contact that has another level, or other phone fields, here', async () => {
    const block = (url, Id) =>
      createClient({ url, user: ANN, password: PASSWORD }).SetContainerMembers({
        Container: [{ Id, Add: [{ Type: 'user', Value: 'bob@example.com' }] }],
      });
    const phone = { number: '+1 425 555 0100', sipAddress: 'sip:other@example.com' };
    const list = { contacts: [{ address: 'tel:+1-425-555-0100', phone }] };
    const here = await startServer({ db: b.db, users: [{ address: ANN, password: PASSWORD, list }] });
    await block(here.url, 300);
    await here.close();
    await block(source.url, 400);
    expect(await b.ok(migrating(ANN, '--remove-from-source'), PASSWORD))
      .to.include('left bob@example.com at the source. This store does not hold the same privacy level.')
      .and.include('left tel:+1-425-555-0100 at the source. This store does not hold the same ImContactSipUriAddress.');
    expect(await source.ann.addresses()).to.have.length(2);
  });

  it('leaves a contact of which the change feed has an unknown attribute', async () => {
    const proxy = createServer(async (request, response) => {
      const reply = await source.bridge.post(await text(request));
      response.writeHead(reply.status).end(String(reply.bytes).replace(' name="007"', '$& mood="calm"'));
    });
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    const from = `http://127.0.0.1:${proxy.address().port}`;
    const printed = await b.ok(['migrate', '--from', from, ...BRIDGE, ANN, '--remove-from-source'], PASSWORD);
    proxy.close();
    expect(printed).to.include('left bob@example.com at the source. This store has no field for its @mood.');
    expect(await source.ann.addresses()).to.deep.equal(['bob@example.com']);
  });

  it('refuses to remove from a source that is this same store', async () => {
    const before = await a.export();
    const { status, stderr } = await a.run(migrating(ANN, '--remove-from-source'), PASSWORD);
    expect([status, /this same store/.test(stderr), await a.export()]).to.deep.equal([1, true, before]);
  });
});

describe('ucs migrate --remove-from-source, where personas link contacts', () => {
  let exchange;
  let store;
  let mailboxCount = 0;
  before(async () => {
    exchange = await startExchange();
    store = await Store.open(await newStore(), { create: true });
  });
  after(async () => {
    exchange.close();
    await store.close();
  });

  const im = (id, values, more) => ({ id, values: { ImAddresses: `sip:${id}@example.org`, ...values }, ...more });
  const phone = (id, number, values) => ({
    id,
    values: {
      OtherTelephones: number,
      TelUri: `tel:${number}`,
      ImContactSipUriAddress: `sip:${id}@pbx.example`,
      ...values,
    },
  });
  const persona = (...contacts) => ({ contacts });
  const team = (members, more) => ({ id: 'team', name: 'Team', members, ...more });
  const contactsIn = (personas) => personas.flatMap(({ contacts }) => contacts);

  /** Unless the list has groups, all its quick contacts are in Team. `here` is what this store has beforehand. */
  async function migrate({ personas, groups, here, ...more }) {
    const mailbox = `user${++mailboxCount}@example.com`;
    if (here)
      await store.transfers.merge(
        mailbox,
        { groups: [], contacts: [], skipped: [], ...here },
        { name: 'test', operation: 'test' },
      );
    groups ??= [team(contactsIn(personas).flatMap(({ id, quick }) => (quick === false ? [] : id)))];
    Object.assign(exchange, { list: { ...structuredClone({ personas, groups }), ...more }, removed: [] });
    const client = createClient({ url: exchange.url, user: 'bridge@example.com', password: PASSWORD });
    let outcome;
    for await (outcome of new Migration(store, { client, from: exchange.url, removeFromSource: true }).migrate([
      mailbox,
    ]));
    const people = outcome.refused ? [] : await peopleIn(store, mailbox);
    const at = (address) => people.find(({ listedAs }) => listedAs === address);
    return { outcome, people, at, removed: exchange.removed };
  }

  it('copies each of two IM contacts with its own name, mobile number and company', async () => {
    const bo = im('bo', { DisplayNames: 'Bo', MobilePhones: '555 01', CompanyNames: 'Acme' });
    const { at, removed } = await migrate({
      personas: [persona(bo, im('cy', { DisplayNames: 'Cy', CompanyNames: 'Zenith' }))],
    });
    expect(at('sip:bo@example.org')).to.include({ DisplayName: 'Bo', MobilePhone: '555 01', CompanyName: 'Acme' });
    expect(at('sip:cy@example.org'))
      .to.include({ DisplayName: 'Cy', CompanyName: 'Zenith' })
      .and.not.have.property('MobilePhone');
    expect(removed).to.deep.equal(['bo', 'cy', 'team']);
  });

  it("copies two phone contacts in one persona, and those linked into an IM contact's", async () => {
    const personas = [
      persona(phone('one', '+111'), phone('two', '+222', { DisplayNames: 'Desk' })),
      persona(im('bo', { DisplayNames: 'Bo' }), phone('three', '+333'), {
        id: 'four',
        values: { OtherTelephones: '444' },
      }),
    ];
    const { at, people, removed } = await migrate({ personas });
    expect(people.map(({ listedAs }) => listedAs)).to.have.members([
      'tel:+111',
      'tel:+222',
      'tel:+333',
      'tel:444',
      'sip:bo@example.org',
    ]);
    expect(Object.values(at('tel:+222'))).to.include.members(['Desk', '+222', 'sip:two@pbx.example']);
    expect(Object.values(at('tel:+333')))
      .to.include('sip:three@pbx.example')
      .and.not.include('Bo');
    expect(removed).to.have.length(6);
  });

  it('copies addresses, tags, distribution groups and what only GetItem shows', async () => {
    const values = {
      Emails1: { Name: 'Bo at work', EmailAddress: 'bo@mail.example', RoutingType: 'SMTP' },
      HomeAddresses: { Street: '1 Mill Lane', Country: 'Wales', Type: 'Home' },
      Birthdays: '1990-05-01T00:00:00Z',
    };
    const item = '<Body BodyType="Text">Tall</Body><Categories><String>Golf</String><String>Jazz</String></Categories>';
    const groups = [
      team(['bo']),
      { id: 'tags', name: 'Tagged', type: 'Tagged', members: ['bo'] },
      { id: 'sales', name: 'Sales', type: 'DG', xml: '<SmtpAddress>sales@example.org</SmtpAddress>' },
    ];
    const { at, removed } = await migrate({ personas: [persona(im('bo', values, { item }))], groups });
    expect(at('sip:bo@example.org')).to.deep.include({
      EmailAddress1: 'bo@mail.example',
      EmailAddress1Name: 'Bo at work',
      HomeStreet: '1 Mill Lane',
      HomeCountryOrRegion: 'Wales',
      Birthday: '1990-05-01T00:00:00Z',
      Body: 'Tall',
      Categories: ['Golf', 'Jazz'],
    });
    expect(removed).to.deep.equal(['bo', 'team', 'sales']);
  });

  const CUSTOMER_ID = 'PropertyTag="0x3a4a" PropertyType="String"';
  const BILLING = 'DistinguishedPropertySetId="Common" PropertyId="34101" PropertyType="String"';

  it("asks for Outlook's extended properties, and copies them", async () => {
    const properties = {
      [CUSTOMER_ID]: '<Value>C-7</Value>',
      'DistinguishedPropertySetId="Address" PropertyId="32847" PropertyType="String"': '<Value>Golfer</Value>',
      'PropertyTag="0x3a70" PropertyType="BinaryArray"': '<Values><Value>Ag==</Value><Value>AQ==</Value></Values>',
    };
    const { at, removed } = await migrate({ personas: [persona(im('bo', {}, { properties }))] });
    expect(at('sip:bo@example.org')).to.deep.include({
      'x:String:tag:#14922': 'C-7',
      'x:String:00062004-0000-0000-c000-000000000046:#32847': 'Golfer',
      'x:BinaryArray:tag:#14960': ['Ag==', 'AQ=='],
    });
    expect(removed).to.deep.equal(['bo', 'team']);
  });

  it('copies a linked contact that is not on the list to the address book, and does not remove it', async () => {
    const linked = { id: 'book', quick: false, values: { DisplayNames: 'Robert', HomePhones: '555 02' } };
    const { at, removed } = await migrate({ personas: [persona(linked, im('bo', { DisplayNames: 'Bo' }))] });
    expect(at('sip:bo@example.org')).to.include({ DisplayName: 'Bo', inBook: false });
    expect(at(null)).to.include({ DisplayName: 'Robert', HomePhone: '555 02', inBook: true });
    expect(removed).to.deep.equal(['bo', 'team']);
  });

  it('empties a source that serves only the operations of the IM list', async () => {
    const { removed } = await migrate({ personas: [persona(im('bo'))], unserved: ['GetItem', 'GetImItems'] });
    expect(removed).to.deep.equal(['bo', 'team']);
  });

  const bo = (values, more) => ({ personas: [persona(im('bo', values, more))] });
  const boWith = (xml, ...linked) => ({ personas: [{ contacts: [im('bo'), ...linked], xml }] });
  const boHere = (fields) => ({ contacts: [{ address: 'bo@example.org', groups: [], ...fields }] });
  const nicknames = (...positions) => `<Nicknames>${attributed('Nicknames', 'Bobo', ...positions)}</Nicknames>`;
  const boIn = (...groups) => ({ ...bo(), groups });
  const golf = (more) => ({ id: 'golf', name: 'Golf', ...more });

  // Each list also gets a plain contact in a group of its own. The last column is all that may be removed.
  const PLAIN = ['plain', 'others'];
  for (const [what, list, reason, removable = PLAIN] of [
    ['a field that this store lacks', bo({ Hobbies: 'Chess' }), /no field for its Hobbies/],
    ['an unknown element', boWith('<ShoeSize>44</ShoeSize>'), /ShoeSize/],
    ['an unknown empty element', boWith('<IsFamily/>'), /IsFamily/],
    ['an unknown attribute', boWith('<FileAs lang="cy"/>'), /FileAs\/@lang/],
    ['an unknown attribute of an id', boWith('<FolderIds><FolderId Id="f" Note="x"/></FolderIds>'), /@Note/],
    ['a known name in another namespace', boWith('<RelevanceScore xmlns="urn:other">1</RelevanceScore>'), /urn:other/],
    ['an unknown part of an address', bo({ HomeAddresses: { City: 'Bala', PostOfficeBox: '7' } }), /PostOfficeBox/],
    ['an unknown extended property', bo({ BlogUri: 'https://blog.example' }), /\[BlogUri\]/],
    [
      'an extended property that is too long',
      bo({}, { properties: { [CUSTOMER_ID]: `<Value>${'x'.repeat(32_001)}</Value>` } }),
      /same extended property 0x3a4a/,
    ],
    [
      'an extended property in the wrong shape',
      bo({}, { properties: { [CUSTOMER_ID]: '<Values><Value>C-7</Value></Values>' } }),
      /no field for its ExtendedProperty\[0x3a4a\]/,
    ],
    [
      'an unknown part of an extended property',
      bo({}, { properties: { [CUSTOMER_ID]: '<Value lang="cy">C-7</Value>' } }),
      /\[0x3a4a\]\/@lang/,
    ],
    [
      'a group with an extended property',
      boIn(team(['bo'], { properties: { [BILLING]: '<Value>Hourly</Value>' } })),
      /no field for its ExtendedProperty\[34101\]/,
      ['bo', ...PLAIN],
    ],
    ['a value that is too long', bo({ CompanyNames: 'x'.repeat(300) }), /same CompanyName/],
    [
      'two values for one field',
      { personas: [{ contacts: [im('bo', { Nicknames: 'B' })], xml: nicknames(0) }] },
      /same Nickname/,
    ],
    ['a value with no attribution', boWith(nicknames(), im('cy')), /which contact has Nicknames/],
    ['a value of an attribution that is not there', boWith(nicknames(5)), /which contact has Nicknames/],
    ['a value that only the persona has', boWith('<Title>Chief</Title>', im('cy')), /which contact has Title/],
    [
      'a linked contact that is not held',
      boWith('', im('cy', { Schools: 'Bala' }, { quick: false })),
      /linked to .*Schools/,
    ],
    ['a picture', bo({}, { item: '<HasPicture>true</HasPicture>' }), /HasPicture/],
    ['a contact that GetItem refuses', bo({}, { item: null }), /GetItem got ErrorAccessDenied/],
    ['an address that is none', bo({ ImAddresses: 'no address' }), /not on this store's list/],
    ['another name here', { ...bo({ DisplayNames: 'Bo' }), here: boHere({ name: 'Robert' }) }, /same DisplayName/],
    [
      'another mobile number here',
      {
        ...bo({ MobilePhones: '1' }),
        here: boHere({ contactFields: { ImAddress1: 'bo@example.org', MobilePhone: '2' } }),
      },
      /same MobilePhone/,
    ],
    [
      'the second contact at one address',
      {
        personas: [
          persona(im('first', { ImAddresses: 'bo@example.org', DisplayNames: 'A' })),
          persona(im('bo', { DisplayNames: 'B' })),
        ],
      },
      /same DisplayName/,
      ['first', ...PLAIN],
    ],
    ['a member with no persona', boIn(team(['bo', 'ghost'])), /member that has no persona/, ['bo', ...PLAIN]],
    ['a member whose id is in another form', boIn(team(['BO'])), /may be in the group Team/],
    [
      'a contact that is in a second group under another form of its id',
      { ...boIn(team(['bo']), golf({ members: ['BO'] })), aliases: { BO: 'bo' } },
      /may be in the group Golf/,
    ],
    [
      'a tag under another form of the id',
      { ...boIn(team(['bo']), { id: 'tags', name: 'Tagged', type: 'Tagged', members: ['BO'] }), aliases: { BO: 'bo' } },
      /may be in the group Tagged/,
    ],
    [
      'every contact, if the source will not say who a member is',
      { ...boIn(team(['bo', 'ghost'])), unserved: ['GetImItems'] },
      /may be in the group Team/,
      [],
    ],
    [
      'a group with an unknown element',
      boIn(team(['bo'], { xml: '<Colour>red</Colour>' })),
      /Colour/,
      ['bo', ...PLAIN],
    ],
    ['a group of an unknown type', boIn(team(['bo'], { type: 'Room' })), /same ItemClass/, ['bo', ...PLAIN]],
    [
      'a group with a member that only GetItem shows',
      boIn(
        team(['bo'], {
          item: '<Members><Member><Mailbox><EmailAddress>x@example.org</EmailAddress></Mailbox></Member></Members>',
        }),
      ),
      /Members/,
      ['bo', ...PLAIN],
    ],
    [
      'a member of a distribution group',
      boIn({ id: 'sales', name: 'sales@example.org', type: 'DG', members: ['bo'] }),
      /not in the group sales@example.org here/,
    ],
    ['everything, if the list has an unknown part', { ...bo(), xml: '<Pinned>bo</Pinned>' }, /Pinned/, []],
    [
      'a contact that gains a value during the removal',
      { ...bo(), afterRemoval: (_, { personas }) => (personas[0].contacts[0].values.MobilePhones = '9') },
      /same MobilePhone/,
    ],
    [
      'a contact that joins a new group during the removal',
      { ...bo(), afterRemoval: (id, { groups }) => id === 'plain' && groups.push(golf({ members: ['bo'] })) },
      /not in the group Golf here/,
    ],
    [
      'a group that gains a member during the removal',
      {
        ...bo(),
        afterRemoval(id, { groups, personas }) {
          if (id !== 'bo') return;
          personas.push(persona(im('late')));
          groups.find(({ name }) => name === 'Team').members.push('late');
        },
      },
      /members that stay: sip:late@example.org/,
      ['bo', ...PLAIN],
    ],
  ]) {
    it(`leaves ${what}, and says why`, async () => {
      const quickIds = contactsIn(list.personas).flatMap(({ id, quick }) => (quick === false ? [] : id));
      const { outcome, removed } = await migrate({
        ...list,
        personas: [persona(im('plain')), ...list.personas],
        groups: [{ id: 'others', name: 'Others', members: ['plain'] }, ...(list.groups ?? [team(quickIds)])],
      });
      expect(removed).to.have.members(removable);
      expect(outcome.source.whyLeft.flatMap(({ reasons }) => reasons).join('\n')).to.match(reason);
    });
  }

  it('removes nothing from a list that is over a limit here', async () => {
    const groups = Array.from({ length: 65 }, (_, index) => ({ id: `g${index}`, name: `G${index}`, members: ['bo'] }));
    const { outcome, removed } = await migrate({ ...bo(), groups });
    expect(outcome.refused).to.include('--max-groups');
    expect(removed).to.deep.equal([]);
  });

  it('names each item that stays and the reason, as text and as JSON', async () => {
    exchange.list = { ...bo({ Hobbies: 'Chess' }), groups: [team(['bo'])] };
    const operator = await operatorOf();
    const args = ['migrate', '--from', exchange.url, ...BRIDGE, ANN, '--remove-from-source'];
    expect(await operator.ok(args, PASSWORD))
      .to.include('skipped Hobbies of sip:bo@example.org. This store has no field for it.')
      .and.include('left sip:bo@example.org at the source. This store has no field for its Hobbies.')
      .and.include('left the group Team at the source. It has members that stay: sip:bo@example.org.');
    const { source } = JSON.parse(await operator.ok([...args, '--json'], PASSWORD)).mailboxes[0];
    expect(source.left).to.deep.equal(['sip:bo@example.org', 'the group Team']);
    expect(source.whyLeft[0]).to.deep.equal({
      what: 'sip:bo@example.org',
      id: 'bo',
      reasons: ['This store has no field for its Hobbies.'],
    });
  });

  it(`deletes nothing that is missing here, whatever the personas (seed ${SEED})`, async function () {
    this.timeout(120_000 * EFFORT);
    const FIELDS = { DisplayNames: 'DisplayName', CompanyNames: 'CompanyName', MobilePhones: 'MobilePhone' };
    const word = fc.constantFrom('11', '22', '33');
    const rarely = (arbitrary) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 7 }, arbitrary);
    const contact = fc.record({
      // Few addresses, so that some contacts share one.
      number: fc.integer({ min: 1, max: 6 }),
      isPhone: fc.boolean(),
      values: fc.record({ DisplayNames: word, CompanyNames: word, MobilePhones: word }, { requiredKeys: [] }),
      hobby: rarely(word),
      groups: fc.subarray(['Team', 'Golf']),
      aliasedIn: rarely(fc.constantFrom('Team', 'Golf')),
    });
    const lists = fc.array(fc.array(contact, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 3 });
    const seen = { removed: 0, left: 0 };
    const property = fc.asyncProperty(lists, async (drafts) => {
      const personas = drafts.map((linked, outer) => ({
        contacts: linked.map(({ number, isPhone, values, hobby, ...more }, inner) => {
          const address = isPhone ? `tel:+${number}` : `sip:c${number}@example.org`;
          const own = isPhone ? { TelUri: address, OtherTelephones: `+${number}` } : { ImAddresses: address };
          return {
            ...more,
            id: `c${outer}${inner}`,
            address,
            values: { ...own, ...values, ...(hobby && { Hobbies: hobby }) },
          };
        }),
      }));
      const contacts = contactsIn(personas);
      const groupsOf = ({ groups, aliasedIn }) => [...groups, aliasedIn ?? []].flat();
      const groups = ['Team', 'Golf'].map((name) => ({
        id: name,
        name,
        members: contacts
          .flatMap(({ id, groups, aliasedIn }) => [groups.includes(name) && id, aliasedIn === name && `${id}=`])
          .filter(Boolean),
      }));
      const aliases = Object.fromEntries(contacts.map(({ id }) => [`${id}=`, id]));
      const { at, removed, outcome } = await migrate({ personas, groups, aliases });

      for (const source of contacts) {
        const stored = at(source.address);
        const isRemoved = removed.includes(source.id);
        seen[isRemoved ? 'removed' : 'left']++;
        expect(outcome.source.whyLeft.some(({ id }) => id === source.id)).to.equal(!isRemoved);
        for (const name of groupsOf(source))
          if (isRemoved || removed.includes(name)) expect(stored.groups).to.include(name);
        if (!isRemoved) continue;
        expect(source.values).to.not.have.property('Hobbies');
        for (const [name, field] of Object.entries(FIELDS))
          if (source.values[name]) expect(stored[field], field).to.equal(source.values[name]);
      }
    });
    await fc.assert(property, { seed: SEED, numRuns: 30 * EFFORT });
    expect(Math.min(seen.removed, seen.left)).to.be.above(10);
  });
});
