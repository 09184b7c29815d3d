import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect } from 'chai';
import { createClient } from '../../../dist/index.js';
import { PASSWORD } from '../../support/caller.mjs';
import { until } from '../../support/load.mjs';
import { newStore } from '../../support/stores.mjs';
import { ANN, operatorOf, vcard } from '../../support/transfers.mjs';
import { jpeg, photoLine } from '../../support/vcards.mjs';
import { useWorld } from '../../support/world.mjs';

const SET = '12345678-0000-0000-0000-0000000000ab';
const named = (PropertyName, PropertyType = 'String') => ({ PropertySetId: SET, PropertyName, PropertyType });
const COLOUR = { ExtendedFieldURI: named('Colour'), Value: 'red' };
const steps = (...Value) => ({ ExtendedFieldURI: named('Steps', 'IntegerArray'), Values: { Value } });
const PROPERTIES = [
  COLOUR,
  steps('2', '1', '2'),
  { ExtendedFieldURI: named('Colour', 'Integer'), Value: '7' },
  { ExtendedFieldURI: named('Empty'), Value: '' },
  { ExtendedFieldURI: named('TelUri'), Value: 'In another set' },
  { ExtendedFieldURI: named('#5'), Value: 'A name' },
  { ExtendedFieldURI: named('a:b\t<"c">'), Value: ' one\r\ntwo & <three> ' },
  { ExtendedFieldURI: { PropertySetId: SET, PropertyId: 5, PropertyType: 'String' }, Value: 'A number' },
  { ExtendedFieldURI: { PropertyTag: '0x3a70', PropertyType: 'BinaryArray' }, Values: { Value: ['AQ==', 'Ag=='] } },
  { ExtendedFieldURI: { PropertyTag: '0xe23', PropertyType: 'SystemTime' }, Value: '2020-02-02T10:00:00Z' },
];

const PHONE = { TelUriAddress: 'tel:+111', ImContactSipUriAddress: 'sip:desk@example.org', ImTelephoneNumber: '111' };

const roster = (items) =>
  `<server-data xmlns="urn:xmpp:pie:0"><host jid="example.com"><user name="ann">
    <query xmlns="jabber:iq:roster">${items}</query>
  </user></host></server-data>`;

describe("ucs migrate, for what Exchange's operations cannot show of another ucs @slow", () => {
  let a;
  let b;
  let client;
  const source = useWorld(async () => ({ db: (a = await operatorOf(await newStore())).db }));
  beforeEach(async () => {
    b = await operatorOf();
    client = createClient({ url: source.url, user: ANN, password: PASSWORD });
  });

  const idOf = ({ Persona }) => Persona.Attributions.Attribution[0].SourceId;
  const add = async (name) => idOf(await client.AddNewImContactToGroup({ ImAddress: `${name}@example.org` }));
  const update = (ItemId, SetItemField) =>
    client.UpdateItem({
      ConflictResolution: 'AlwaysOverwrite',
      ItemChanges: { ItemChange: [{ ItemId, Updates: { SetItemField } }] },
    });
  const setProperties = (id, ...properties) =>
    update(
      id,
      properties.map((each) => ({ ExtendedFieldURI: each.ExtendedFieldURI, Contact: { ExtendedProperty: [each] } })),
    );

  const REMOVING = ['--remove-from-source'];
  async function migrate(flags = REMOVING, from = source.url) {
    const args = ['migrate', '--from', from, '--user', 'bridge@example.com', '--password-stdin', ANN, '--json'];
    return JSON.parse(await b.ok([...args, ...flags], PASSWORD)).mailboxes[0];
  }
  const reasonsIn = ({ source: { whyLeft } }) =>
    Object.fromEntries(whyLeft.map(({ what, reasons }) => [what, reasons.join(' ')]));

  async function migrateThroughProxy({ editRequest = String, editReply = String }) {
    const proxy = createServer(async (request, response) => {
      const reply = await source.bridge.post(editRequest(await text(request)));
      response.writeHead(reply.status).end(editReply(String(reply.bytes)));
    });
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    return migrate(REMOVING, `http://127.0.0.1:${proxy.address().port}`).finally(() => proxy.close());
  }

  it('GetImContactDetails lists them for all contacts, or for those asked for', async () => {
    await a.import(roster('<item jid="zoe@example.org" subscription="from" ask="subscribe"/>'));
    const bo = await add('bo');
    await setProperties(bo, ...PROPERTIES);
    const { Contact } = await client.GetImContactDetails({});
    expect(Contact.map(({ XmppSubscription }) => XmppSubscription)).to.deep.equal([
      undefined,
      { Outgoing: 'pending', Incoming: 'subscribed' },
    ]);
    expect(Contact[0].ExtendedProperty).to.have.deep.members(PROPERTIES);
    expect((await client.GetImContactDetails({ ContactIds: { ItemId: [bo] } })).Contact).to.deep.equal([Contact[0]]);
  });

  it('copies every state of an XMPP subscription, for more contacts than one request holds', async () => {
    const states = ['none', 'to', 'from', 'both'].map((name) => `subscription="${name}"`);
    states.push('ask="subscribe"', 'subscription="to" approved="true"');
    const items = Array.from({ length: 102 }, (_, index) => `<item jid="c${index}@example.org" ${states[index % 6]}/>`);
    await a.import(roster(items.join('')));
    const before = await a.export('xep0227');
    const outcome = await migrate();
    expect(await b.export('xep0227')).to.equal(before);
    expect([outcome.source.removed.contacts, outcome.notCarried]).to.deep.equal([102, undefined]);
  });

  it('copies the extended properties of an IM contact and of a phone contact', async () => {
    await setProperties(await add('bo'), ...PROPERTIES);
    await setProperties(idOf(await client.AddNewTelUriContactToGroup(PHONE)), ...PROPERTIES);
    const before = await a.people();
    const outcome = await migrate();
    expect(await b.people()).to.deep.equal(before);
    expect(outcome.source).to.deep.equal({ removed: { contacts: 2, groups: 0 }, left: [], whyLeft: [] });
  });

  const quickCard = (name, ...lines) =>
    vcard(`FN:${name}`, `N:;${name};;;`, `IMPP:sip:${name}@example.org`, ...lines, 'X-UCS-KEPT-IN:IM list');

  it("copies the UID, the lines and the further addresses and numbers of a quick contact's vCard", async () => {
    const many = [1, 2, 3, 4, 5, 6].flatMap((n) => [
      `EMAIL:e${n}@x.example`,
      `IMPP:xmpp:i${n}@x.example`,
      `TEL:55${n}`,
    ]);
    const labelled = ['item1.URL:http://a.example', 'item1.X-ABLabel: R&D <b> ', `X-LONG:${'x'.repeat(9000)}`];
    const phone = vcard('FN:Desk', 'TEL:+111', 'UID:3', 'PRODID:-//Example//EN');
    await a.import(quickCard('bo', ...many, ...labelled, 'UID:1') + quickCard('cy', 'UID:2') + phone);
    const [people, cards] = [await a.people(), await a.export('vcard')];
    expect(people.map(({ inBook }) => inBook)).to.deep.equal([false, false, false]);
    expect((await migrate()).source).to.deep.equal({ removed: { contacts: 3, groups: 0 }, left: [], whyLeft: [] });
    expect([await b.people(), await b.export('vcard')]).to.deep.equal([people, cards]);
  });

  it('leaves a quick contact that has a photo, or whose UID or lines are others here', async () => {
    await a.import(
      quickCard('bo', 'UID:1', photoLine(jpeg(9))) + quickCard('cy', 'UID:2') + quickCard('di', 'UID:3', 'GEO:1;2'),
    );
    await b.ok(['user', 'add', ANN]);
    await b.import(quickCard('cy', 'UID:4') + quickCard('di', 'UID:3', 'GEO:3;4'));
    const before = await a.export('vcard');
    const reasons = reasonsIn(await migrate());
    expect(reasons['sip:bo@example.org']).to.include('Attachments');
    expect(reasons['sip:cy@example.org']).to.include('the same vCard UID');
    expect(reasons['sip:di@example.org']).to.include('the same vCard lines');
    expect(await a.export('vcard')).to.equal(before);
  });

  it('copies certificates', async () => {
    const Contact = { UserSMIMECertificate: { Base64Binary: ['Ag==', 'AQ=='] } };
    await update(await add('bo'), [{ FieldURI: { FieldURI: 'contacts:UserSMIMECertificate' }, Contact }]);
    expect((await migrate()).source.left).to.deep.equal([]);
    expect((await b.people())[0].UserSMIMECertificate).to.deep.equal(['Ag==', 'AQ==']);
  });

  it('leaves a contact whose subscription or property is another here', async () => {
    const [bo, cy] = [await add('bo'), await add('cy')];
    await setProperties(bo, COLOUR);
    await setProperties(cy, steps('1', '2'));
    await migrate([]);
    await setProperties(bo, { ...COLOUR, Value: 'blue' });
    await setProperties(cy, steps('2', '1'));
    await a.import(roster('<item jid="zoe@example.org" subscription="both"/>'));
    await b.import(roster('<item jid="zoe@example.org" subscription="to"/>'));
    expect(reasonsIn(await migrate())).to.deep.equal({
      'bo@example.org': 'This store does not hold the same Colour.',
      'cy@example.org': 'This store does not hold the same Steps.',
      'zoe@example.org': 'This store does not hold the same XMPP subscription.',
    });
  });

  for (const [what, from, to, reason] of [
    ['an unknown state', 'Incoming="subscribed"', 'Incoming="muted"', /same XMPP subscription/],
    ['an unknown attribute', 'Incoming=', 'Since="1" Incoming=', /no field for its XmppSubscription\/@Since/],
    ['no entry', /<u:Contact>.*<\/u:Contact>/s, '', /GetImContactDetails does not have it/],
  ]) {
    it(`leaves a contact for which the reply has ${what}`, async () => {
      await a.import(roster('<item jid="zoe@example.org" subscription="both"/>'));
      const outcome = await migrateThroughProxy({ editReply: (xml) => xml.replace(from, to) });
      expect(reasonsIn(outcome)['zoe@example.org']).to.match(reason);
      expect(await source.ann.addresses()).to.deep.equal(['zoe@example.org']);
    });
  }

  it('leaves the edited quick contacts of a ucs that lacks the operation, and moves them once it has it', async () => {
    await add('plain');
    await client.AddNewTelUriContactToGroup(PHONE);
    await update(await add('cy'), [{ FieldURI: { FieldURI: 'contacts:Mileage' }, Contact: { Mileage: '12' } }]);
    const bo = await add('bo');
    const second = Math.floor(Date.now() / 1000);
    await until(() => Math.floor(Date.now() / 1000) > second);
    await setProperties(bo, COLOUR);
    const before = await a.people();

    const outcome = await migrateThroughProxy({
      editRequest: (xml) => xml.replaceAll('GetImContactDetails', 'Unknown'),
    });
    expect(reasonsIn(outcome)).to.have.keys('bo@example.org', 'cy@example.org');
    expect(reasonsIn(outcome)['bo@example.org']).to.match(/may have extended properties.*Upgrade/);
    expect(outcome.source.removed.contacts).to.equal(2);
    expect(outcome.notCarried).to.include('cannot list extended properties');

    expect((await migrate()).source.left).to.deep.equal([]);
    expect(await b.people()).to.deep.equal(before);
  });
});
