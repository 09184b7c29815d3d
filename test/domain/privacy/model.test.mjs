import { expect } from 'chai';
import fc from 'fast-check';
import { all, idOf, PASSWORD, textOf } from '../../support/caller.mjs';
import { envelope } from '../../support/envelope.mjs';
import { PlainPublisher } from './plain-publisher.mjs';
import { BLOCKED, card, note, publication, removal, User, useUsers } from './user.mjs';

// Every published value holds a marker of its own, so a reply's text shows whose values are in it.

const CATEGORIES = ['contactCard', 'note', 'services', 'state'];
const NAME_INSTANCE = 2;
const CARD_FIELDS = [
  '<title>?</title>',
  '<company>?</company>',
  '<identity><name><displayName>?</displayName></name></identity>',
];
const VALUES = {
  note,
  contactCard: (container, marker, more) => card(container, CARD_FIELDS[more.Instance].replace('?', marker), more),
  state: (container, marker, more) =>
    publication(
      'state',
      container,
      `<state><availability>3500</availability><activity token="${marker}"/></state>`,
      more,
    ),
};

const distinct = (markers) => [...new Set(markers.filter(Boolean))].sort();
const markersOf = (instances) => distinct(instances.map(({ marker }) => marker));

const someone = fc.nat(2);
const level = fc.constantFrom(100, 200, 300, 305, 400, BLOCKED);
const member = fc.tuple(
  fc.constantFrom('user', 'user', 'domain', 'sameEnterprise', 'federated', 'publicCloud', 'everyone'),
  someone,
);
const step = (weight, name, ...parts) => ({
  weight,
  arbitrary: fc.tuple(fc.constant(name), fc.constantFrom(0, 0, 0, 0, 2), ...parts),
});
const steps = fc.oneof(
  step(10, 'put', level, member),
  step(2, 'takeOut', member),
  step(1, 'deleteContainer'),
  step(2, 'addContact', someone, fc.option(level, { freq: 2, nil: undefined })),
  step(3, 'removeContact', someone),
  step(2, 'privacyMode', fc.boolean()),
  step(1, 'federate', fc.boolean()),
  step(
    12,
    'publish',
    fc.constantFrom('contactCard', 'contactCard', 'note', 'state'),
    fc.constantFrom(2, 100, 200, 300, 305, 400, BLOCKED),
    fc.nat(2),
    fc.constantFrom('static', 'endpoint', 'user'),
  ),
  step(1, 'unpublish', fc.nat()),
  step(2, 'register'),
  step(2, 'end'),
  step(1, 'tryEverything'),
);

const SHAPE = '<m:ItemShape><t:BaseShape>AllProperties</t:BaseShape></m:ItemShape>';
const folder = (name) => `<t:DistinguishedFolderId Id="${name}"/>`;
const findPeople = (name, query) =>
  '<m:FindPeople><m:PersonaShape><t:BaseShape>AllProperties</t:BaseShape></m:PersonaShape>' +
  '<m:IndexedPageItemView MaxEntriesReturned="50" Offset="0" BasePoint="Beginning"/>' +
  `<m:ParentFolderId>${folder(name)}</m:ParentFolderId>${query ? `<m:QueryString>${query}</m:QueryString>` : ''}</m:FindPeople>`;
const resolveNames = (text) =>
  `<m:ResolveNames ReturnFullContactData="true"><m:UnresolvedEntry>${text}</m:UnresolvedEntry></m:ResolveNames>`;

/** Two colleagues and a user of another tenant, each on the server and in the model. */
class Run {
  static count = 0;
  federating = new Set();
  markers = 0;

  constructor(server, tally) {
    const domains = ['ours', 'theirs'].map((name) => `${name}${++Run.count}.example`);
    const people = [`ann@${domains[0]}`, `bob@${domains[0]}`, `zoe@${domains[1]}`].map((address) => ({
      address,
      real: new User(server.url, address),
      plain: new PlainPublisher(address, this.federating),
      ids: new Map(),
    }));
    Object.assign(this, { server, tally, domains, people });
  }

  async start() {
    await this.server.seed({
      tenants: this.domains.map((name) => ({ name, domains: [name], federation: true })),
      users: this.people.map(({ address }) => ({ address, name: 'Someone', password: PASSWORD })),
    });
    for (const name of this.domains) this.federating.add(name);
    for (const person of this.people) for (const other of [0, 1, 2]) await this.addContact(person, other);
    for (const container of [100, 200]) await this.publish(this.people[0], 'contactCard', container, 0, 'static');
  }

  memberOf([Type, index]) {
    const { address } = this.people[index];
    const Value = { user: address, domain: address.split('@')[1] }[Type];
    return [{ Type, Value }, Value ? `${Type}:${Value}` : Type];
  }

  newMarker({ address }) {
    return `secret${address.slice(0, 3)}${++this.markers}x`;
  }

  async put({ real, plain }, container, chosen) {
    const [given, key] = this.memberOf(chosen);
    await real.put(container, given);
    plain.containers.add(container);
    plain.members.set(key, container);
  }

  async takeOut({ real, plain }, chosen) {
    const [given, key] = this.memberOf(chosen);
    await real.takeOut(plain.members.get(key) ?? 300, given);
    plain.members.delete(key);
  }

  async deleteContainer({ real, plain }) {
    if (!plain.containers.has(305)) return;
    await real.client.SetContainerMembers({ Container: [{ Id: 305, Delete: true }] });
    plain.deleteContainer(305);
  }

  async addContact(person, index, wanted) {
    const { address } = this.people[index];
    if (address === person.address) return;
    const container = person.plain.containers.has(wanted) ? wanted : undefined;
    person.plain.addContact(address, container);
    const body = container
      ? `<u:AddNewImContactToContainer><u:ImAddress>${address}</u:ImAddress><u:ContainerId>${container}</u:ContainerId></u:AddNewImContactToContainer>`
      : `<m:AddNewImContactToGroup><m:ImAddress>${address}</m:ImAddress></m:AddNewImContactToGroup>`;
    const root = await this.shows(
      person,
      body,
      this.cardsFor(person, (other) => other.address === address),
    );
    person.ids.set(address, { contact: idOf(root, 'SourceId'), persona: idOf(root, 'PersonaId') });
  }

  async removeContact({ real, plain, ids }, index) {
    const { address } = this.people[index];
    if (!ids.has(address)) return;
    await real.caller.succeed('RemoveContactFromImList', { ContactId: ids.get(address).contact });
    ids.delete(address);
    plain.removeContact(address);
  }

  async privacyMode({ real, plain }, enabled) {
    await real.privacyMode((plain.privacyMode = enabled));
  }

  async federate({ address }, federation) {
    const [, name] = address.split('@');
    await this.server.seed({ tenants: [{ name, domains: [name], federation }] });
    this.federating[federation ? 'add' : 'delete'](name);
  }

  async publish(person, category, wanted, number, wantedExpiry) {
    const { real, plain } = person;
    const mayHold = plain.containers.has(wanted) && (category !== 'state' || wanted === 305);
    const [container, instance] = [mayHold ? wanted : 2, category === 'state' ? 0 : number];
    const expiry = plain.endpoints.length > 0 ? wantedExpiry : 'static';
    const endpoint = expiry === 'endpoint' ? plain.endpoints.at(-1) : undefined;
    const old = plain.instances.find(
      (one) => one.category === category && one.container === container && one.instance === instance,
    );
    const [marker, Version] = [this.newMarker(person), old?.version ?? 0];
    await real.publish(
      VALUES[category](container, marker, { Instance: instance, Version, ExpireType: expiry, EndpointId: endpoint }),
    );
    plain.instances = plain.instances.filter((one) => one !== old);
    plain.instances.push({ category, container, instance, marker, expiry, endpoint, version: Version + 1 });
  }

  async unpublish({ real, plain }, choice) {
    if (plain.instances.length === 0) return;
    const [{ category, container, instance, version }] = plain.instances.splice(choice % plain.instances.length, 1);
    await real.publish(removal(publication(category, container, '', { Instance: instance }), version));
  }

  async register(person) {
    const marker = this.newMarker(person);
    await person.real.register(marker, { Capability: [{ Name: 'text', Uri: marker, Render: true }] });
    person.plain.endpoints.push(marker);
  }

  async end({ real, plain }) {
    if (plain.endpoints.length === 0) return;
    await real.client.EndEndpoint({ EndpointId: plain.endpoints[0] });
    plain.endEndpoint();
  }

  cardsFor(viewer, isChosen = ({ address }) => viewer.ids.has(address)) {
    const chosen = this.people.filter((other) => other !== viewer && isChosen(other));
    return chosen.flatMap(({ plain }) => plain.seenBy(viewer.address, 'contactCard'));
  }

  /** Expects a reply to hold exactly these values of other users. */
  async shows(viewer, body, instances) {
    const reply = await viewer.real.caller.post(envelope(body));
    const context = `${viewer.address} calls ${body}`;
    expect(reply.text, context).to.match(/ResponseCode>(NoError|ErrorNameResolutionMultipleResults)</);
    const own = `secret${viewer.address.slice(0, 3)}`;
    const found = (reply.text.match(/secret\w+?x/g) ?? []).filter((marker) => !marker.startsWith(own));
    expect(distinct(found), context).to.deep.equal(markersOf(instances));
    this.tally.shown += found.length;
    return reply.root;
  }

  /** After every step, so that the caches are always full of what was true before the next. */
  async look() {
    const publishers = this.people.map(({ address }) => `<u:Publisher>${address}</u:Publisher>`).join('');
    for (const viewer of this.people) {
      const others = this.people.filter((other) => other !== viewer);
      const seen = others.flatMap(({ plain }) => CATEGORIES.flatMap((name) => plain.seenBy(viewer.address, name)));
      await this.shows(viewer, `<u:GetCategories>${publishers}</u:GetCategories>`, seen);
      await this.shows(viewer, '<m:GetImItemList/>', this.cardsFor(viewer));
      this.tally.blocked += Number(this.people[0].plain.containersOf(viewer.address)[0] === BLOCKED);
    }
  }

  async tryEverything() {
    for (const viewer of this.people.slice(1)) {
      await this.readPersonas(viewer);
      await this.readOthers(viewer);
      await this.searchForHidden(viewer);
    }
  }

  async readPersonas(viewer) {
    const listed = this.cardsFor(viewer);
    // A request that was never made before has no cached reply.
    const property = `<t:ExtendedProperty PropertyTag="${++this.markers}" PropertyType="String"/>`;
    await this.shows(
      viewer,
      `<m:GetImItemList><m:ExtendedProperties>${property}</m:ExtendedProperties></m:GetImItemList>`,
      listed,
    );
    await this.shows(viewer, '<m:GetImItemList/>', listed);
    await this.shows(viewer, findPeople('quickcontacts'), listed);
    for (const [address, { contact, persona }] of viewer.ids) {
      const cards = this.cardsFor(viewer, (other) => other.address === address);
      await this.shows(
        viewer,
        `<m:GetImItems><m:ContactIds><t:ItemId Id="${contact}"/></m:ContactIds></m:GetImItems>`,
        cards,
      );
      await this.shows(viewer, `<m:GetPersona><m:PersonaId Id="${persona}"/></m:GetPersona>`, cards);
      await this.shows(viewer, `<m:GetItem>${SHAPE}<m:ItemIds><t:ItemId Id="${contact}"/></m:ItemIds></m:GetItem>`, []);
      await this.addContact(
        viewer,
        this.people.findIndex((other) => other.address === address),
      );
    }
    const isColleague = ({ address }) => address.split('@')[1] === viewer.address.split('@')[1];
    const inDirectory = this.cardsFor(viewer, isColleague).filter(({ instance }) => instance !== NAME_INSTANCE);
    const root = await this.shows(viewer, findPeople('directory', 'Someone'), inDirectory);
    for (const entry of all(root, 'Persona')) {
      const cards = textOf(entry, 'ImAddress').endsWith(viewer.address) ? [] : inDirectory;
      await this.shows(viewer, `<m:GetPersona><m:PersonaId Id="${idOf(entry, 'PersonaId')}"/></m:GetPersona>`, cards);
    }
  }

  async readOthers(viewer) {
    for (const body of [
      resolveNames('Someone'),
      `<m:FindItem Traversal="Shallow">${SHAPE}<m:ParentFolderIds>${folder('quickcontacts')}</m:ParentFolderIds></m:FindItem>`,
      `<m:SyncFolderItems>${SHAPE}<m:SyncFolderId>${folder('quickcontacts')}</m:SyncFolderId><m:MaxChangesReturned>50</m:MaxChangesReturned></m:SyncFolderItems>`,
      '<u:GetImListChanges/>',
      '<u:GetImListChanges><u:SinceVersion>1</u:SinceVersion></u:GetImListChanges>',
      '<u:GetProvisioning/>',
      '<u:GetSubscribers/>',
      '<u:GetContainers/>',
    ])
      await this.shows(viewer, body, []);
  }

  async searchForHidden(viewer) {
    const { plain } = this.people[0];
    const seen = plain.seenBy(viewer.address, 'contactCard');
    for (const { marker } of plain.instances.filter((one) => one.category === 'contactCard' && !seen.includes(one))) {
      for (const name of ['quickcontacts', 'directory']) {
        const root = await this.shows(viewer, findPeople(name, marker), []);
        expect([all(root, 'Persona').length, textOf(root, 'TotalNumberOfPeopleInView')]).to.deep.equal([0, '0']);
      }
      expect((await viewer.real.caller.post(envelope(resolveNames(marker)))).code).to.equal(
        'ErrorNameResolutionNoResults',
      );
      this.tally.hidden++;
    }
  }
}

describe('visibility, against a plain model @slow', () => {
  const world = useUsers();

  it('every reply holds what its viewer may see, and nothing else', async function () {
    this.timeout(180_000);
    const tally = { shown: 0, hidden: 0, blocked: 0 };
    const property = fc.asyncProperty(fc.array(steps, { minLength: 25, maxLength: 35 }), async (sequence) => {
      const run = new Run(world.server, tally);
      await run.start();
      for (const [name, who, ...parts] of sequence) {
        await run[name](run.people[who], ...parts);
        await run.look();
      }
      await run.tryEverything();
    });
    await fc.assert(property, { seed: 20_240_607, numRuns: 12, endOnFailure: true });
    expect(Math.min(...Object.values(tally)), JSON.stringify(tally)).to.be.above(20);
  });
});
