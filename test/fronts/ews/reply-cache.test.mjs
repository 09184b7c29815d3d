import { expect } from 'chai';
import fc from 'fast-check';
import { ANN, BLOCKED, BOB, CAT, mobile, range, startNode, user, User, ZOE } from '../../domain/privacy/user.mjs';
import { entries, field } from '../../support/book.mjs';
import { Caller } from '../../support/caller.mjs';
import { serve } from '../../support/command.mjs';
import { envelope, NS } from '../../support/envelope.mjs';
import { cachedLists } from '../../support/internals.mjs';
import { callJson } from '../../support/json.mjs';
import { SEED } from '../../support/mutations.mjs';
import { useNodes } from '../../support/node.mjs';
import { newStore } from '../../support/stores.mjs';

const LIST = '<m:GetImItemList/>';
const WITH_NAMES =
  '<m:GetImItemList><m:ExtendedProperties><t:ExtendedProperty PropertyTag="0x3001" PropertyType="String"/>' +
  '</m:ExtendedProperties></m:GetImItemList>';

/** Requests whose replies differ in format, shape or culture. */
const READS = {
  SOAP: (caller) => caller.post(envelope(LIST)),
  'SOAP 1.2 with a property': (caller) => caller.post(envelope(WITH_NAMES, '', NS.soap12)),
  Swedish: (caller) => caller.post(envelope(LIST, '<t:MailboxCulture>sv-SE</t:MailboxCulture>')),
  JSON: (caller) => callJson(caller, 'GetImItemList'),
};

const PUBLISHERS = { ann: ANN, cat: CAT, zoe: ZOE };
const ADDRESSES = [...Object.values(PUBLISHERS), 'one@example.org', 'two@example.org', 'xmpp:three@example.org'];

/** Each takes the users of one server, and the values of a step. Many are refused, which changes nothing. */
const CHANGES = {
  add: ({ bob }, { address, text, GroupId }) =>
    bob.client.AddNewImContactToGroup({ ImAddress: address, DisplayName: text, GroupId }),
  addWithoutName: ({ bob }, { address }) => bob.client.AddNewImContactToGroup({ ImAddress: address }),
  remove: ({ bob }, { ContactId }) => bob.client.RemoveContactFromImList({ ContactId }),
  tag: ({ bob }, { ContactId, flag }) => bob.client[flag ? 'TagImContact' : 'UntagImContact']({ ContactId }),
  addGroup: ({ bob }, { text }) => bob.client.AddImGroup({ DisplayName: text }),
  renameGroup: ({ bob }, { GroupId, text }) => bob.client.SetImGroup({ GroupId, NewDisplayName: text }),
  removeGroup: ({ bob }, { GroupId }) => bob.client.RemoveImGroup({ GroupId }),
  regroup: ({ bob }, { ContactId, GroupId, flag }) =>
    bob.client[flag ? 'AddImContactToGroup' : 'RemoveImContactFromGroup']({ ContactId, GroupId }),
  editFields: ({ bob }, { ContactId, text }) => bob.set(ContactId, 'JobTitle', text),
  async listBookContact({ bob }, { address, text }) {
    const [ContactId] = await bob.add({ DisplayName: text, ImAddresses: entries({ ImAddress1: address }) });
    await bob.client.AddImContactToGroup({ ContactId });
  },
  async publish(users, { publisher, container, count }) {
    const own = await users[publisher].instances(PUBLISHERS[publisher], 'contactCard');
    const Version = own.find(({ Container }) => Container === container)?.Version ?? 0;
    await users[publisher].publish(mobile(container, `+${count}`, { Version }));
  },
  place: (users, { publisher, container, flag }) => users[publisher].put(flag ? BLOCKED : container, user(BOB)),
  privacyMode: (users, { publisher, flag }) => users[publisher].privacyMode(flag),
  editDirectory: ({ server }, { publisher, text }) =>
    server.seed({ users: [{ address: PUBLISHERS[publisher], title: text }] }),
  federate: ({ federate }, { flag }) => federate(true, flag),
};

const anyStep = fc.record({
  change: fc.constantFrom('add', 'add', 'publish', ...Object.keys(CHANGES)),
  /** Otherwise the change is made by another process than the one that caches. */
  isLocal: fc.boolean(),
  reads: fc.subarray(Object.keys(READS)),
  address: fc.constantFrom(...ADDRESSES),
  text: fc.constantFrom('Åsa', 'Adam', 'Zed', 'R & <D>', '"😀"'),
  publisher: fc.constantFrom(...Object.keys(PUBLISHERS)),
  container: fc.constantFrom(100, 200, 400),
  flag: fc.boolean(),
  count: fc.nat(1000),
});

describe('a cached list', () => {
  const startUncached = useNodes();
  let db, other, caching, own;
  beforeEach(async () => {
    other = await startNode((db = await newStore()));
    caching = await serve(['--db', db, '--rate-limit', 'off']);
    const users = Object.entries({ ...PUBLISHERS, bob: BOB }).map(([name, at]) => [name, new User(caching.url, at)]);
    own = { ...other, ...Object.fromEntries(users) };
  });
  afterEach(() => Promise.all([other.server.close(), caching.stop()]));

  /** Compares the caching server with a new one, which has no rows, cards or bytes in memory. */
  async function expectFresh(reads, context) {
    if (reads.length === 0) return;
    const node = await startUncached(db, { replyCacheBytes: 0 });
    for (const name of reads) {
      cachedLists.clear();
      const fresh = await READS[name](new Caller(node.url, BOB));
      expect(fresh.status, fresh.text).to.equal(200);
      expect((await READS[name](own.bob.caller)).text, `${name} after ${context}`).to.equal(fresh.text);
    }
    await node.close();
  }

  it('equals one built from nothing, byte for byte, after any change by any process', async function () {
    this.timeout(120_000);
    const applied = new Set();
    for (const step of fc.sample(anyStep, { seed: SEED, numRuns: 100 })) {
      const { contacts, groups } = await other.bob.caller.list();
      const idAmong = (items) => ({ Id: items.at(step.count % items.length)?.id ?? '' });
      const values = { ...step, ContactId: idAmong(contacts), GroupId: idAmong(groups) };
      await CHANGES[step.change](step.isLocal ? own : other, values).then(
        () => applied.add(step.change),
        (error) => expect(error.code, error.message).to.match(/^Error(?!Internal|Schema)/),
      );
      await expectFresh(step.reads, JSON.stringify(step));
    }
    expect(applied.size).to.be.at.least(Object.keys(CHANGES).length - 2);
  });

  it('does so when it is written in several steps, with long notes among its personas', async () => {
    const contacts = range(900).map((n) => ({ address: `contact${n}@example.org`, name: `Contact é ${n}` }));
    await other.server.seed({ users: [{ address: BOB, list: { contacts } }] });
    const listed = (await other.bob.caller.list()).contacts;
    for (const position of [300, 0, 899]) {
      await expectFresh(['SOAP', 'JSON'], `the change before that of ${position}`);
      const Body = { BodyType: 'Text', $value: 'Å & ø '.repeat(5000) };
      const update = { SetItemField: [{ ...field('item:Body'), Contact: { Body } }] };
      expect((await other.bob.update({ Id: listed[position].id }, update)).ResponseCode).to.equal('NoError');
    }
    await expectFresh(['SOAP', 'JSON'], 'the last change');
  });
});
