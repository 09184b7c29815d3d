import { expect } from 'chai';
import { all, first, send, textOf } from '../../support/caller.mjs';
import { attributeOf } from '../../support/xml.mjs';
import { BOB, card, DIRECTORY_INSTANCE, note, publication, range, state, user, useUsers } from './user.mjs';

const isAccepted = (call) =>
  call.then(
    () => true,
    (error) => (error.code === 'ErrorInvalidArgument' ? false : Promise.reject(error)),
  );

describe('provisioning', () => {
  const world = useUsers();
  const grammar = async () => first((await world.ann.raw('GetProvisioning')).root, 'provisionGroup');
  const numberIn = (element, name) => Number(attributeOf(element, name));

  it('one call gives a client all of its own, as the other operations would', async () => {
    const { ann, bob } = world;
    await ann.caller.addContact(BOB, 'Bob', await ann.caller.addGroup('Team'));
    await ann.put(305, user(BOB));
    await ann.privacyMode(true);
    const { Endpoint } = await ann.register('desk');
    await ann.publish(note(305, 'here'), state(3500));
    await bob.notes();
    const own = await ann.client.GetProvisioning();
    const { contactList, Stamp } = await ann.client.GetImListChanges();
    expect(own).to.deep.include({
      contactList,
      Stamp,
      PrivacyMode: true,
      Container: (await ann.client.GetContainers()).Container,
      Instance: await ann.instances(ann.address),
      Endpoint: [Endpoint],
      Subscriber: [{ Address: BOB, Acknowledged: false, Network: 'sameEnterprise', Container: 305 }],
    });
    expect(JSON.stringify(own)).to.include('Team').and.include('<note>here</note>');
  });

  it('Category narrows only the instances, and white space alone asks for all', async () => {
    const { ann } = world;
    await ann.publish(note(200, 'here'), state(3500));
    const whole = await ann.client.GetProvisioning();
    expect(await ann.client.GetProvisioning({ Category: ['note', 'mood'] })).to.deep.equal({
      ...whole,
      Instance: whole.Instance.filter(({ Category }) => Category === 'note'),
    });
    expect((await ann.raw('GetProvisioning', '\n  ')).text).to.equal((await ann.raw('GetProvisioning')).text);
    const Category = range(101).map((n) => `c${n}`);
    await ann.refused(() => ann.client.GetProvisioning({ Category }), 'ErrorInvalidArgument', /100 categories/);
  });

  it("the configuration has the tenant's settings, the limits, and paths that are served", async () => {
    await world.server.seed({
      tenants: [{ name: 'Example', domains: ['example.com'], maxContacts: 7, federation: true }],
    });
    const { ServicePath, WsdlPath, ...limits } = (await world.ann.client.GetProvisioning()).ServerConfiguration;
    expect(limits).to.include({
      Federation: true,
      MaxContacts: 7,
      MaxAddedContainers: 32,
      MaxMembers: 5000,
      MaxInstances: 500,
      MaxInstanceLength: 16_384,
      MaxTotalLength: 262_144,
      MaxEndpoints: 32,
      MaxLeaseSeconds: 86_400,
      MaxReplyLength: 16_777_216,
    });
    expect(new URL(ServicePath, world.server.url).href).to.equal(world.server.url);
    expect((await send(new URL(WsdlPath, world.server.url), { method: 'GET' })).text).to.include('PublishCategories');
  });

  it('the container manifest allows exactly the members that are accepted, and names the defaults', async () => {
    const { ann } = world;
    await ann.put(305);
    const manifest = first(await grammar(), 'containerManifest');
    const rules = all(manifest, 'member');
    const defaults = rules
      .filter((rule) => first(rule, 'defaultContainer'))
      .map((rule) => [numberIn(first(rule, 'defaultContainer'), 'id'), [attributeOf(rule, 'type')]]);
    expect(await ann.members()).to.deep.equal(Object.fromEntries(defaults));
    const containers = all(manifest, 'container');
    expect([rules.length, containers.length]).to.deep.equal([6, 7]);
    for (const rule of rules) {
      expect(attributeOf(first(rule, 'allowedContainers'), 'type')).to.equal('visibleContainers');
      const Type = attributeOf(rule, 'type');
      for (const container of containers) {
        const accepted = await isAccepted(
          ann.put(numberIn(container, 'id'), { Type, Value: { user: BOB, domain: 'example.org' }[Type] }),
        );
        expect(`${accepted}`, `${Type} in ${numberIn(container, 'id')}`).to.equal(textOf(container, 'visible'));
      }
    }
  });

  it('the category manifest allows exactly the publications that are accepted', async () => {
    const { ann } = world;
    await ann.put(305);
    const rules = all(await grammar(), 'publication').map((rule) => ({
      category: attributeOf(rule, 'categoryName'),
      container: numberIn(rule, 'containerId'),
      instance: numberIn(first(rule, 'instanceId'), 'value'),
      computed: rule.attributes.some(({ name }) => name === 'computed'),
    }));
    const named = new Set(rules.flatMap(({ category }) => category ?? []));
    const values = { contactCard: card(2, '').$xml, state: state(3500).$xml };
    const outcomes = range(2).fill(0);
    for (const category of [...named, 'note']) {
      const own = rules.filter((rule) => rule.category === (named.has(category) ? category : undefined));
      for (const id of [0, 2, 100, 200, 300, 305, 306, 400, 32000]) {
        for (const Instance of [0, 1, DIRECTORY_INSTANCE]) {
          const reserved = own.some(
            ({ computed, container, instance }) => computed && instance === Instance && (container || id) === id,
          );
          const allowed = !reserved && own.some(({ computed, container }) => !computed && container === id);
          const accepted = await isAccepted(
            ann.publish(publication(category, id, values[category] ?? '<a/>', { Instance })),
          );
          expect(accepted, `${category} ${Instance} in ${id}`).to.equal(allowed);
          outcomes[Number(accepted)]++;
        }
      }
    }
    expect(outcomes, 'refused and accepted').to.deep.equal([67, 41]);
  });
});
