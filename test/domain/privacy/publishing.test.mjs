import { expect } from 'chai';
import { all } from '../../support/caller.mjs';
import { attributeOf, parseXml } from '../../support/xml.mjs';
import {
  ANN,
  BLOCKED,
  BOB,
  card,
  DIRECTORY_INSTANCE,
  mobile,
  note,
  publication,
  range,
  removal,
  state,
  user,
  useClock,
  useUsers,
} from './user.mjs';

const [INVALID, STALE, QUOTA] = ['ErrorInvalidArgument', 'ErrorIrresolvableConflict', 'ErrorQuotaExceeded'];
const OFFLINE = 18500;
const timed = (Expires) => ({ ExpireType: 'time', Expires });
const boundTo = (EndpointId) => ({ ExpireType: 'endpoint', EndpointId });
const ofLength = (length, Instance = 0) => note(200, 'x'.repeat(length - '<note></note>'.length), { Instance });

describe('publishing', () => {
  const world = useUsers();
  const refused = (batch, code, cause) =>
    world.ann.refused(() => world.ann.publish(note(300, 'good'), ...batch), code, cause);

  it('instances are keyed by category, instance and container, and each has its own version', async () => {
    const { ann } = world;
    await ann.publish(
      note(200, 'a'),
      note(200, 'b', { Instance: 2 ** 32 - 1 }),
      note(300, 'c'),
      publication('Note', 200, '<d/>'),
    );
    const { Published } = await ann.publish(note(200, 'e', { Version: 1 }));
    expect(Published).to.have.length(1);
    expect(Published[0]).to.include({
      Category: 'note',
      Container: 200,
      Instance: 0,
      Version: 2,
      ExpireType: 'static',
    });
    expect(await ann.notes()).to.deep.equal(['e', 'b', 'c']);
    await ann.publish(removal(note(200), 2));
    expect(await world.bob.notes()).to.deep.equal(['b']);
  });

  it('a stale version refuses the whole batch, with the current versions and values', async () => {
    await world.ann.publish(note(200, 'first'));
    await world.ann.publish(note(200, 'second', { Version: 1 }));
    for (const stale of [
      note(200, 'late'),
      note(200, 'late', { Version: 1 }),
      note(200, 'early', { Version: 3 }),
      removal(note(200), 1),
    ]) {
      const { response } = await refused(
        [stale, note(400, 'gone', { Version: 1 })],
        STALE,
        /note 0 in container 200 is at version 2/,
      );
      expect(response.Current.map(({ Container, Version, $xml }) => [Container, Version, $xml || ''])).to.deep.equal([
        [200, 2, '<note>second</note>'],
        [400, 0, ''],
      ]);
    }
  });

  it('refuses a bad publication by its cause, and with it the whole batch', async () => {
    for (const [bad, code, cause] of [
      [note(305, ''), INVALID, /no container 305/],
      [note(300, 'again'), INVALID, /note 0 in container 300 twice/],
      [note(200, '', { ExpireType: 'never' }), 'ErrorSchemaValidation', /never/],
      [note(200, '', { ExpireType: 'time' }), INVALID, /Expires/],
      [note(200, '', { Expires: 5 }), INVALID, /Expires/],
      [note(200, '', timed(0)), INVALID, /from 1 to/],
      [note(200, '', timed(366 * 86_400 + 1)), INVALID, /from 1 to 31622400/],
      [note(200, '', { ExpireType: 'endpoint' }), INVALID, /EndpointId/],
      [note(200, '', boundTo('desk')), 'ErrorItemNotFound', /no live endpoint desk/],
      [note(200, '', { ExpireType: 'user' }), INVALID, /needs a live endpoint/],
      [note(200, '', { Instance: 2 ** 32 }), 'ErrorSchemaValidation', /Instance/],
      [note(200, '', { Remove: true }), INVALID, /either one element/],
      [publication('note', 200, ' '), INVALID, /either one element/],
      [publication('note', 200, '<a/><b/>'), 'ErrorSchemaValidation', /'b'/],
      [publication('note', 200, 'text'), 'ErrorSchemaValidation', /content/],
      [publication('no te', 200, '<a/>'), 'ErrorSchemaValidation', /Category/],
      [publication('state', 2, '<state><availability>busy</availability></state>'), INVALID, /availability/],
      [publication('contactCard', 200, '<contactCard/>'), INVALID, /contactCard element in http/],
      [
        card(200, '<shoeSize>9</shoeSize>'),
        INVALID,
        /Element 'shoeSize': A card has no such element there\. Its own are in \S+contactcard\.$/,
      ],
      [
        card(200, '<title xmlns="">Chief</title>'),
        INVALID,
        /Element 'title': A card has no such element there\. Its own are in \S+contactcard\.$/,
      ],
      [card(200, '<photo/>'), INVALID, /Element 'photo': Missing child .*hash/],
      [publication('note', 200, "<a xml:id='x'/>"), INVALID, /note 0 in container 200 has an xml:id/],
      [publication('note', 200, '<a><b\nxml:id = "x"/></a>'), INVALID, /has an xml:id/],
      [card(200, '<automaton>perhaps</automaton>'), INVALID, /automaton.*perhaps/],
      [card(200, '<address><countryCode>Norway</countryCode></address>'), INVALID, /countryCode/],
      [card(200, `<title>${'x'.repeat(5000)}</title>`), INVALID, /title/i],
    ])
      await refused([bad], code, cause);
    await world.ann.publish(note(200, '', timed(366 * 86_400)), note(300, '', timed(1)));
  });

  it('takes a value of 16,384 characters, and 262,144 in all, and not one more', async () => {
    const { ann } = world;
    await refused([ofLength(16_385)], QUOTA, /16385 characters, and may have 16384/);
    await ann.publish(...range(15).map((n) => ofLength(16_384, n)), ofLength(16_284, 15));
    await ann.refused(() => ann.publish(ofLength(101, 16)), QUOTA, /262144 characters/);
    await ann.publish(ofLength(100, 16));
    expect((await world.bob.instances(ANN, 'note')).map(({ $xml }) => $xml).join('')).to.have.length(262_144);
  });

  it('counts an emoji as one character', async () => {
    const emoji = (length, Instance) => note(200, '😀'.repeat(length - '<note></note>'.length), { Instance });
    await refused([emoji(16_385, 0)], QUOTA, /16385 characters/);
    for (const n of range(16)) await world.ann.publish(emoji(16_384, n));
  });

  it('takes 500 instances and refuses the next, but swaps one for another', async () => {
    await world.ann.publish(...range(500).map((Instance) => note(200, '', { Instance })));
    await refused([], QUOTA, /500 instances/);
    await world.ann.publish(note(300, ''), removal(note(200), 1));
    expect(await world.bob.notes()).to.have.length(499);
  });
});

describe('expiry', () => {
  const world = useUsers();
  const pass = useClock();

  it('an instance goes at its time, frees its key, and a static one stays', async () => {
    const { ann, bob } = world;
    await ann.put(300, user(BOB));
    await ann.publish(note(200, 'static'), note(300, 'timed', timed(100)));
    pass(70);
    expect(await bob.notes()).to.deep.equal(['timed']);
    pass(30);
    expect([await bob.notes(), await ann.notes()]).to.deep.equal([['static'], ['static']]);
    await ann.refused(() => ann.publish(note(300, 'late', { Version: 1 })), STALE, /at version 0/);
    await ann.publish(note(300, 'new'));
    expect(await bob.notes()).to.deep.equal(['new']);
  });

  const ENDINGS = {
    ended: (EndpointId) => world.ann.client.EndEndpoint({ EndpointId }),
    lapsed: () => pass(100),
  };
  for (const [name, end] of Object.entries(ENDINGS)) {
    it(`instances go with their endpoint, or with the last, once it has ${name}`, async () => {
      const { ann, bob } = world;
      await ann.register('desk', { LeaseSeconds: 100 });
      await ann.publish(note(200, 'desk', boundTo('desk')), note(200, 'user', { Instance: 1, ExpireType: 'user' }));
      await ann.register('phone', { LeaseSeconds: 200 });
      await end('desk');
      expect(await bob.notes()).to.deep.equal(['user']);
      await ann.refused(() => ann.client.RenewEndpoint({ EndpointId: 'desk' }), 'ErrorItemNotFound', /desk/);
      await end('phone');
      expect(await bob.notes()).to.deep.equal([]);
      await ann.register('desk');
      expect(await bob.notes()).to.deep.equal([]);
    });
  }

  it('renewing or registering again carries the instances along, to a later time or an earlier', async () => {
    const { ann, bob } = world;
    await ann.register('desk', { LeaseSeconds: 100 });
    await ann.publish(note(200, 'desk', boundTo('desk')), note(200, 'user', { Instance: 1, ExpireType: 'user' }));
    await ann.client.RenewEndpoint({ EndpointId: 'desk', LeaseSeconds: 300 });
    pass(200);
    await ann.register('desk', { LeaseSeconds: 1000 });
    pass(200);
    expect((await bob.instances(ANN, 'note')).map(({ Version }) => Version)).to.deep.equal([1, 1]);
    await ann.client.RenewEndpoint({ EndpointId: 'desk', LeaseSeconds: 10 });
    pass(10);
    expect(await bob.notes()).to.deep.equal([]);
  });

  it("an endpoint is its user's alone", async () => {
    const { ann, bob } = world;
    const EndpointId = (await ann.register()).Endpoint.Id;
    await bob.refused(() => bob.client.EndEndpoint({ EndpointId }), 'ErrorItemNotFound', /no live endpoint/);
    expect((await ann.client.RenewEndpoint({ EndpointId })).Endpoint.Id).to.equal(EndpointId);
  });

  it('takes 32 live endpoints, 64 capabilities and a lease of a day, and no more', async () => {
    const { ann } = world;
    const capabilities = (count) => ({ Capability: range(count).map((n) => ({ Name: 'text', Uri: `sip:${n}` })) });
    await ann.refused(() => ann.register('0', capabilities(65)), QUOTA, /64 capabilities/);
    for (const LeaseSeconds of [0, 86_401])
      await ann.refused(() => ann.register('0', { LeaseSeconds }), INVALID, /LeaseSeconds must be from 1 to 86400/);
    for (const n of range(32)) await ann.register(`${n}`);
    await ann.refused(() => ann.register('32'), QUOTA, /32 live endpoints/);
    await ann.register('0', { LeaseSeconds: 86_400, ...capabilities(64) });
    pass(600);
    await ann.register('32');
    expect((await ann.client.GetProvisioning()).Endpoint.map(({ Id }) => Id)).to.deep.equal(['0', '32']);
  });
});

describe('known categories', () => {
  const world = useUsers();
  const pass = useClock();
  const TEXT = { Capability: [{ Name: 'text', Render: true }] };

  it('a card starts from the directory, which the whole tenant sees and no other', async () => {
    const { ann, bob, zoe } = world;
    await world.federate(true, true);
    await ann.put(BLOCKED, user(BOB));
    await ann.privacyMode(true);
    const [listed, ...more] = await bob.instances(ANN, 'contactCard');
    expect([listed.Instance, more, await zoe.instances(ANN, 'contactCard')]).to.deep.equal([
      DIRECTORY_INSTANCE,
      [],
      [],
    ]);
    for (const text of ['Ann Lee', ANN, 'Engineer', 'tel:+15550100']) expect(listed.$xml).to.include(`>${text}<`);
    expect(
      (await ann.publish(publication('contactCard', 200, listed.$xml))).Published,
      'it is a valid card',
    ).to.have.length(1);
  });

  it('a card may have elements of other namespaces', async () => {
    await world.ann.publish(mobile(200, '+1'), card(200, '<x:pet xmlns:x="urn:x">cat</x:pet>', { Instance: 1 }));
    expect((await world.bob.instances(ANN, 'contactCard')).map(({ Instance }) => Instance)).to.deep.equal([
      0,
      1,
      DIRECTORY_INSTANCE,
    ]);
  });

  it('the state is the newest manual one, or else the most available, or else offline', async () => {
    const { ann, bob } = world;
    const seen = [await bob.availability()];
    for (const [Instance, [availability, manual]] of [[6500], [3500], [15500], [9500, true], [12500, true]].entries()) {
      await ann.publish(state(availability, { Instance, manual, ...timed(1000 - 200 * Instance) }));
      seen.push(await bob.availability());
      pass(1);
    }
    for (let left = 5; left > 0; left--) {
      pass(200);
      seen.push(await bob.availability());
    }
    expect(seen).to.deep.equal([OFFLINE, 6500, 3500, 3500, 9500, 12500, 9500, 3500, 3500, 6500, OFFLINE]);
  });

  it('the state reaches each standard container, an added one may have its own, and the blocked see offline', async () => {
    const { ann, bob } = world;
    await ann.put(305, user(BOB));
    await ann.publish(state(3500), state(6500, { Container: 305 }));
    const seen = [];
    for (const id of [100, 200, 300, 305, 400, BLOCKED])
      seen.push(await ann.put(id, user(BOB)).then(() => bob.availability()));
    expect(seen).to.deep.equal([3500, 3500, 3500, 6500, 3500, OFFLINE]);
  });

  it('someone who appears offline looks like someone who is, endpoints and all', async () => {
    const { ann, bob } = world;
    const offline = await bob.instances(ANN);
    await ann.register('desk', TEXT);
    await ann.publish(
      publication('state', 2, '<state manual="1"><availability>18000</availability><activity token="hiding"/></state>'),
    );
    expect(await bob.instances(ANN)).to.deep.equal(offline);
  });

  it('appearing offline to an added container hides the endpoints from its members', async () => {
    const { ann, bob, cat } = world;
    await ann.register('desk', TEXT);
    await ann.put(305, user(BOB));
    await ann.publish(state(3500), state(OFFLINE, { Container: 305 }));
    expect([await bob.instances(ANN, 'services'), (await cat.instances(ANN, 'services')).length]).to.deep.equal([
      [],
      1,
    ]);
  });

  it('services name the preferred live endpoint for each capability', async () => {
    const { ann, bob } = world;
    async function preferred() {
      const services = (await bob.instances(ANN, 'services')).flatMap(({ $xml }) => all(parseXml($xml), 'service'));
      const said = (one) =>
        ['preferredEndpointId', 'render', 'capture'].map((name) => attributeOf(one, name)).join(' ');
      return services.flatMap((service) =>
        service.children[0].children.map((one) => `${attributeOf(service, 'uri')} ${one.name} ${said(one)}`),
      );
    }
    const calendar = (Version) => ({ Name: 'calendar', Uri: 'a&"b', Publish: true, Version });
    await ann.register('away', {
      Availability: 15500,
      LeaseSeconds: 200,
      Capability: [{ Name: 'text', Capture: true, Version: 9 }, { Name: 'video', Render: true }, calendar(2)],
    });
    await ann.register('desk', {
      LeaseSeconds: 100,
      Capability: [{ Name: 'text', Render: true }, { Name: 'video' }, calendar(1)],
    });
    const both = [
      'a&"b calendar away false false',
      `sip:${ANN} text desk true true`,
      `sip:${ANN} video away true false`,
    ];
    expect(await preferred()).to.deep.equal(both);
    pass(100);
    expect(await preferred()).to.deep.equal(both.with(1, `sip:${ANN} text away false true`));
    pass(100);
    expect(await preferred()).to.deep.equal([]);
  });
});
