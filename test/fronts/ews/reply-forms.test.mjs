import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect } from 'chai';
import { AddressBookClient, clientOf, EventTypes, resultsOf } from '../../support/book.mjs';
import { Caller, first, openStream, send } from '../../support/caller.mjs';
import { scratchFolder } from '../../support/command.mjs';
import { DEPARTURES, withoutDepartures } from '../../support/departures.mjs';
import { envelope, NS, operation } from '../../support/envelope.mjs';
import { loadContract, OPERATIONS, parseEnvelope, replayScenario, validateMessage } from '../../support/internals.mjs';
import { idPathsOf, populateMailbox, sampleRequest } from '../../support/sample-requests.mjs';
import { useWorld } from '../../support/world.mjs';
import { elementsOf, parseXml, partsOf } from '../../support/xml.mjs';

const contract = await loadContract();
const PREFIXES = { [NS.m]: 'm', [NS.t]: 't' };
const PHOTO = btoa('GIF89a');
const MANAGED_API = { 'user-agent': 'ExchangeServicesClient/15.00.0913.015' };

/** The names of an element and of all below it, in order. */
const outline = (element) =>
  [...elementsOf(element)].map(({ namespace, name }) => `${PREFIXES[namespace]}:${name}`).join(' ');
const outlineOf = (text) => outline(partsOf(parseXml(text)).content);
const streamRequest = (id) =>
  envelope(
    operation('GetStreamingEvents', {
      SubscriptionIds: { xml: `<t:SubscriptionId>${id}</t:SubscriptionId>` },
      ConnectionTimeout: 1,
    }),
  );

function isValid(text) {
  const parsed = parseEnvelope(text, 64);
  try {
    validateMessage(parsed, contract);
    return true;
  } catch {
    return false;
  } finally {
    parsed.document.dispose();
  }
}

describe('the replies in which Exchange departs from its schema', () => {
  const world = useWorld();
  const REFUSAL = 'm:MessageText m:ResponseCode m:DescriptiveLinkKey';
  const STREAM = 'm:GetStreamingEventsResponse m:ResponseMessages m:GetStreamingEventsResponseMessage';
  const EVENT = 't:TimeStamp t:ItemId t:ParentFolderId';

  async function subscribedWithEvent() {
    const id = await subscriptionOf(world.ann);
    await new AddressBookClient(world.ann).add({ DisplayName: 'A' });
    return id;
  }

  /** The text of each such reply. Of a stream it is the first envelope. */
  async function replies(headers) {
    const { ann, bob } = world;
    const post = async (name, fields) => (await ann.post(envelope(operation(name, fields)), headers)).text;
    return {
      set: await post('SetUserPhoto', { Email: ann.address, Content: PHOTO }),
      setRefused: await post('SetUserPhoto', { Email: bob.address, Content: PHOTO }),
      get: await post('GetUserPhoto', { Email: ann.address, SizeRequested: 'HR48x48' }),
      events: (await ann.postAny(streamRequest(await subscribedWithEvent()), headers)).text,
      streamRefused: (await ann.postAny(streamRequest('none'), headers)).text,
    };
  }
  const outlines = (texts) => Object.fromEntries(Object.entries(texts).map(([key, text]) => [key, outlineOf(text)]));

  const AS_IN_EXCHANGE = {
    set: 'm:SetUserPhotoResponse m:ResponseCode',
    setRefused: `m:SetUserPhotoResponse ${REFUSAL}`,
    get: 'm:GetUserPhotoResponse m:ResponseCode m:HasChanged m:PictureData m:ContentType',
    events: `${STREAM} m:ResponseCode m:Notifications m:Notification t:SubscriptionId t:CreatedEvent ${EVENT}`,
    streamRefused: `${STREAM} ${REFUSAL} m:ErrorSubscriptionIds m:SubscriptionId m:ConnectionStatus`,
  };
  const SET = 'm:SetUserPhotoResponse m:ResponseMessages m:GetUserPhotoResponseMessage';
  /** As commit 1e41f03 gave them. */
  const AS_IN_SCHEMA = {
    set: `${SET} m:ResponseCode m:HasChanged`,
    setRefused: `${SET} ${REFUSAL} m:HasChanged`,
    get: 'm:GetUserPhotoResponse m:ResponseCode m:HasChanged m:PictureData',
    events: `${STREAM} m:ResponseCode m:Notifications t:Notification t:SubscriptionId t:CreatedEvent t:Watermark ${EVENT}`,
    streamRefused: `${STREAM} ${REFUSAL} m:ErrorSubscriptionIds t:SubscriptionId m:ConnectionStatus`,
  };

  for (const headers of [{}, MANAGED_API, { 'user-agent': 'node-soap/1.0', 'x-ucs-reply-form': 'exchange' }]) {
    it(`are Exchange's for the headers ${JSON.stringify(headers)}`, async () => {
      const texts = await replies(headers);
      expect(outlines(texts)).to.deep.equal(AS_IN_EXCHANGE);
      expect(texts.set).to.include('<m:SetUserPhotoResponse ResponseClass="Success">');
      expect(texts.get).to.include('<m:ContentType>image/gif<');
    });
  }

  for (const headers of [
    { 'x-ucs-contract': '1' },
    { 'x-ucs-reply-form': 'schema' },
    ...[
      'Zeep/4.2.1 (www.python-zeep.org)',
      'JAX-WS RI 2.3.0 svn-revision#unknown',
      'PHP-SOAP/8.2.7',
      'gSOAP/2.8',
      'node-soap/1.1.0',
      'Mono Web Services Client Protocol 4.0.50524.0',
    ].map((agent) => ({ 'user-agent': agent })),
  ]) {
    it(`are the schema's for the headers ${JSON.stringify(headers)}`, async () => {
      const texts = await replies(headers);
      expect(outlines(texts)).to.deep.equal(AS_IN_SCHEMA);
      expect(Object.values(texts).filter((text) => !isValid(text) || !text.startsWith('<?xml '))).to.deep.equal([]);
    });
  }

  it('break our schema in the ways that are named, and in no other', async () => {
    const texts = Object.values(await replies());
    expect(texts.filter(isValid)).to.deep.equal([]);
    expect(texts.map(withoutDepartures).filter((text) => !isValid(text))).to.deep.equal([]);
    for (const [name, undo] of Object.entries(DEPARTURES)) expect(texts.map(undo).some(isValid), name).to.equal(true);
  });

  it('make a stream of envelopes with a header and no declaration, each with events or a status', async () => {
    const id = await subscribedWithEvent();
    const events = await openStream(world.ann, streamRequest(id));
    const parts = [await events.next()];
    await new AddressBookClient(world.ann).client.Unsubscribe({ SubscriptionId: id });
    parts.push(await events.next());
    const idle = await openStream(world.bob, streamRequest(await subscriptionOf(world.bob)));
    parts.push(await idle.next());
    await idle.close();
    expect(parts.map(outlineOf)).to.deep.equal([
      AS_IN_EXCHANGE.events,
      AS_IN_EXCHANGE.streamRefused,
      `${STREAM} m:ResponseCode m:ConnectionStatus`,
    ]);
    for (const part of parts) expect(part).to.match(/^<Envelope [^>]*><Header><t:ServerVersionInfo /);
  });

  async function subscriptionOf(caller) {
    const StreamingSubscriptionRequest = { SubscribeToAllFolders: true, EventTypes };
    return (await new AddressBookClient(caller).first('Subscribe', { StreamingSubscriptionRequest })).SubscriptionId;
  }

  it('are read by the typed client in either form, into the shapes of the schema', async () => {
    let answer;
    const standIn = createServer((request, response) => buffer(request).then(() => response.end(answer)));
    await once(standIn.listen(0, '127.0.0.1'), 'listening');
    const client = clientOf({ url: `http://127.0.0.1:${standIn.address().port}`, address: world.ann.address });
    async function read(texts) {
      const results = {};
      for (const [key, text] of Object.entries(texts)) {
        const name = partsOf(parseXml(text)).content.name.replace(/Response$/, '');
        answer = name === 'GetStreamingEvents' ? text + text : text;
        results[key] = await client[name]({});
      }
      const VARYING = /^(SubscriptionId|TimeStamp|Id|ChangeKey)$/;
      return JSON.stringify(results, (name, value) => {
        if (name === 'Watermark') return undefined;
        return VARYING.test(name) ? typeof value : value;
      });
    }
    try {
      const inSchema = await read(await replies({ 'x-ucs-reply-form': 'schema' }));
      expect(await read(await replies())).to.equal(inSchema);
      expect(resultsOf(JSON.parse(inSchema).events).map((one) => one.Notifications.Notification.length)).to.eql([1, 1]);
    } finally {
      standIn.close().closeAllConnections();
    }
  });

  it('replay in the form that a scenario has, and still fail on a real difference', async () => {
    const scenario = scratchFolder();
    const requests = {
      set: envelope(operation('SetUserPhoto', { Email: world.ann.address, Content: PHOTO })),
      get: envelope(operation('GetUserPhoto', { Email: world.ann.address, SizeRequested: 'HR48x48' })),
      streamRefused: streamRequest('none'),
    };
    const steps = [await replies({ 'x-ucs-contract': '1' }), await replies()].flatMap((texts) =>
      Object.entries(requests).map(([key, request]) => [request, texts[key]]),
    );
    for (const [index, [request, reply]] of steps.entries()) {
      writeFileSync(join(scenario, `${index}.request.xml`), request);
      writeFileSync(join(scenario, `${index}.response.xml`), reply);
    }
    const outcomes = async () => (await replayScenario(scenario)).steps.map(({ outcome }) => outcome);
    expect(await outcomes()).to.deep.equal(steps.map(() => 'passed'));
    writeFileSync(join(scenario, '0.response.xml'), steps[0][1].replace('>true<', '>false<'));
    expect((await outcomes())[0]).to.equal('failed');
  });
});

describe("what Exchange's clients rely on", () => {
  const world = useWorld();

  it('every refusal starts with MessageText, ResponseCode and DescriptiveLinkKey', async () => {
    const idFor = await populateMailbox(world.ann);
    const refused = new Set();
    for (const { name } of OPERATIONS) {
      for (const spoiled of idPathsOf(name)) {
        const request = sampleRequest(name, (path) => (path === spoiled ? 'spoiled' : idFor(path)));
        const { root } = await world.ann.postAny(envelope(request));
        for (const { attributes, children } of elementsOf(root)) {
          if (!attributes.some(({ name, value }) => name === 'ResponseClass' && value !== 'Success')) continue;
          refused.add(name);
          const start = children.slice(0, 3).map((child) => `${PREFIXES[child.namespace]}:${child.name}`);
          expect(start, name).to.deep.equal(['m:MessageText', 'm:ResponseCode', 'm:DescriptiveLinkKey']);
        }
      }
    }
    expect([...refused]).to.include.members(['GetItem', 'UpdateItem', 'GetStreamingEvents', 'SetImGroup']);
  });

  it('xsi:nil on a contact field or a header breaks the schema, and changes nothing', async () => {
    const nil = (name) => `<${name} xmlns:i="${NS.xsi}" i:nil="true"/>`;
    const create = (fields) => operation('CreateItem', { Items: { xml: `<t:Contact>${fields}</t:Contact>` } });
    const fields = ['t:Categories', 't:DisplayName', 't:EmailAddresses', 't:Birthday'].map((name) => create(nil(name)));
    const headers = ['t:ExchangeImpersonation', 't:MailboxCulture', 't:RequestServerVersion', 'u:CallContext'];
    for (const request of [
      ...fields.map((body) => envelope(body)),
      ...headers.map((name) => envelope(create('<t:GivenName>A</t:GivenName>'), nil(name))),
    ]) {
      const { outcome, message } = await world.ann.post(request);
      expect([outcome, /not 'nillable'/.test(message)], message).to.deep.equal(['500 ErrorSchemaValidation', true]);
    }
    expect((await new AddressBookClient(world.ann).find()).RootFolder.TotalItemsInView).to.equal(0);
  });

  it('DavMail can GET the endpoint, and does not parse a 401, whose charset is in upper case', async () => {
    const headers = { authorization: world.ann.authorization };
    const { status, root } = await send(new URL('/ews/exchange.asmx', world.url), { method: 'GET', headers });
    expect([status, first(root, 'service').name]).to.deep.equal([200, 'service']);
    const refused = await new Caller(world.url, world.ann.address, 'wrong').call('GetImItemList');
    expect([refused.outcome, refused.headers['content-type']]).to.deep.equal([
      '401 ErrorAccessDenied',
      'text/xml; charset=UTF-8',
    ]);
  });
});
