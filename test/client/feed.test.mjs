import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import fc from 'fast-check';
import { createClient } from '../../dist/index.js';
import { ListModel } from '../domain/list/model.mjs';
import { anyStep, FIELDS, valuesOf } from '../domain/list/steps.mjs';
import { idOf, PASSWORD } from '../support/caller.mjs';
import { serve } from '../support/command.mjs';
import { until } from '../support/load.mjs';
import { engine, newSqliteStore, newStore } from '../support/stores.mjs';
import { startWorld, useWorld } from '../support/world.mjs';
import { ANN, operatorOf, samplePath } from '../support/transfers.mjs';

const clientOf = (url) => createClient({ url, user: ANN, password: PASSWORD });
const codeOf = (promise) =>
  promise.then(
    ({ ResponseCode }) => ResponseCode,
    ({ code }) => code,
  );

/** Applies a delta as MS-SIP says, and fails on one that does not fit the list. */
function apply(list, delta) {
  expect(delta.prevDeltaNum).to.equal(list.deltaNum);
  const side = (items = [], kind, key) => {
    const byKey = new Map(items.map((item) => [item[key], item]));
    for (const [verb, known] of Object.entries({ added: false, modified: true, deleted: true })) {
      for (const item of delta[verb + kind] ?? []) {
        expect(byKey.has(item[key]), `${verb} ${item[key]}`).to.equal(known);
        if (verb === 'deleted') byKey.delete(item[key]);
        else byKey.set(item[key], item);
      }
    }
    return [...byKey.values()].sort((left, right) => (left[key] < right[key] ? -1 : 1));
  };
  return {
    group: side(list.group, 'Group', 'id'),
    contact: side(list.contact, 'Contact', 'uri'),
    deltaNum: delta.deltaNum,
    ucsMode: delta.ucsMode,
  };
}

describe('the change feed @slow', () => {
  let operator;
  let client;
  const world = useWorld(async () => ({ db: (operator = await operatorOf(await newStore())).db }));
  beforeEach(() => (client = clientOf(world.url)));
  const since = ({ Version, Stamp }, WaitSeconds, by = client) =>
    by.GetImListChanges({ SinceVersion: Version, Stamp, WaitSeconds });

  it('gives deltas that always lead from any old list to the current one', async function () {
    this.timeout(120_000);
    const answers = { deltas: 0, lists: 0 };
    const steps = fc.array(fc.tuple(anyStep, fc.nat(30), fc.option(fc.boolean(), { freq: 2 })), {
      minLength: 20,
      maxLength: 30,
    });
    const property = fc.asyncProperty(steps, async (sequence) => {
      await world.server.reset();
      const model = new ListModel({ maxContacts: 1000, maxGroups: 64 });
      (await world.ann.list()).groups.forEach(({ id }, index) => (model.groups[index].id = id));
      const history = [await client.GetImListChanges()];
      for (const [step, back, Subscribed] of sequence) {
        const values = valuesOf(step, model);
        if (!values) continue;
        const { root } = await world.ann.call(step.operation, FIELDS[step.operation](values));
        model[step.operation](values);
        for (const item of [...model.everContacts, ...model.everGroups])
          item.id ??= idOf(root, 'SourceId') ?? idOf(root, 'ExchangeStoreId');
        if (Subscribed !== null) await codeOf(client.UpdateImContact({ ImAddress: step.address, Subscribed }));

        const now = await client.GetImListChanges();
        const old = history[back % history.length];
        const { contactDelta, contactList } = await since(old);
        answers[contactDelta ? 'deltas' : 'lists']++;
        expect({ contact: [], ...(contactList ?? apply(old.contactList, contactDelta)) }).to.deep.equal({
          contact: [],
          ...now.contactList,
        });
        history.push(now);
      }
    });
    await fc.assert(property, { seed: 5, numRuns: 25 });
    expect(answers.deltas).to.be.above(answers.lists * 10);
  });

  it('gives the whole list for a version that is from the future, or pruned', async function () {
    this.timeout(120_000);
    const first = await client.GetImListChanges();
    expect(await since({ Version: 99 }, 60)).to.have.property('contactList');
    const rename = (n) =>
      world.server.seed({ users: [{ address: ANN, list: { contacts: [{ address: 'a@x.example', name: `${n}` }] } }] });
    // Enough at once to share commits on SQLite, and too few to time out in the queue for PostgreSQL's connections.
    for (let start = 0; start < 2100; start += 20)
      await Promise.all(Array.from({ length: 20 }, (_, n) => rename(start + n)));
    expect((await since(first)).contactDelta.addedContact).to.have.length(1);
    await engine.sql(operator.db, 'UPDATE changes SET logged_at = 0');
    for (let start = 0; start < 100; start += 20)
      await Promise.all(Array.from({ length: 20 }, (_, n) => rename(-1 - start - n)));
    expect(await since(first)).to.have.property('contactList');
    expect((await since({ Version: 201 })).contactDelta.modifiedContact).to.have.length(1);
    await operator.ok(['check']);
  });

  it('gives the whole list after a restore, though the version has the same number', async () => {
    const backup = await newSqliteStore();
    await operator.ok(['backup', backup]);
    await world.ann.addContact('lost@example.com');
    const known = await client.GetImListChanges();
    const restored = await startWorld({ db: backup });
    await restored.ann.addContact('other@example.com');
    const { Version, contactList } = await since(known, 60, clientOf(restored.url));
    await restored.server.close();
    expect([Version, contactList.contact.map(({ uri }) => uri)]).to.deep.equal([known.Version, ['other@example.com']]);
  });

  it('wakes a waiting caller for a change from this node, another node or the command line, and not for others', async () => {
    const other = await serve(['--db', operator.db]);
    const changes = [
      () => world.ann.addContact('here@example.com'),
      () => clientOf(other.url).AddNewImContactToGroup({ ImAddress: 'there@example.com' }),
      () => operator.ok(['import', samplePath('cards.vcf'), '--mailbox', ANN]),
    ];
    for (const change of changes) {
      const waiting = since(await client.GetImListChanges(), 300);
      await until(() => world.server.calls().at(-1).request?.WaitSeconds);
      await world.bob.addGroup(`${changes.indexOf(change)}`);
      await sleep(50);
      await change();
      expect((await waiting).contactDelta)
        .to.include.keys('addedContact')
        .and.not.include.keys('modifiedGroup');
    }
    await other.stop();
  });

  it('answers with an empty delta when the wait runs out, or the server stops', async () => {
    const known = await client.GetImListChanges();
    const empty = { deltaNum: 1, prevDeltaNum: 1, ucsMode: 'allowed' };
    expect((await since(known, 1)).contactDelta).to.deep.equal(empty);
    const waiting = since(known, 300);
    await until(() => world.server.calls().at(-1).request?.WaitSeconds === 300);
    await world.server.close();
    expect((await waiting).contactDelta).to.deep.equal(empty);
  });

  it('carries what UpdateImContact and UpdateImGroup set and clear', async () => {
    const [Id, group] = [
      await world.ann.addContact('bob@example.com', 'Bob'),
      { Id: await world.ann.addGroup('Team') },
    ];
    const known = await client.GetImListChanges();
    const ContactExtension = '<contactSettings tag="true"/><a xmlns="urn:a">1</a>';
    await client.UpdateImContact({
      ContactId: { Id },
      DisplayName: '007',
      Subscribed: false,
      ExternalUri: 'urn:x',
      ContactExtension,
    });
    await client.UpdateImGroup({ GroupId: group, ExternalUri: 'urn:y' });
    expect((await since(known)).contactDelta).to.deep.include({
      modifiedGroup: [{ id: 4, name: 'Team', externalURI: 'urn:y' }],
      modifiedContact: [
        {
          uri: 'bob@example.com',
          name: '007',
          groups: '1',
          subscribed: false,
          externalURI: 'urn:x',
          contactExtension: '<a xmlns="urn:a">1</a><contactSettings tag="true"/>',
        },
      ],
    });
    expect((await world.ann.list()).groups[1].members).to.deep.equal([Id]);
    await client.UpdateImContact({
      ImAddress: 'sip:BOB@example.com',
      DisplayName: '',
      ExternalUri: '',
      ContactExtension: '',
    });
    expect((await since(known)).contactDelta.modifiedContact).to.deep.equal([
      { uri: 'bob@example.com', groups: '1', subscribed: false },
    ]);

    for (const bad of ['<a>', '</fragment><fragment>', '<x:a/>', '<!DOCTYPE a>', `<a>${'a'.repeat(4096)}</a>`]) {
      expect(await codeOf(client.UpdateImContact({ ContactId: { Id }, ContactExtension: bad })), bad).to.equal(
        'ErrorInvalidArgument',
      );
    }
  });

  it('lets only one of several writes that name the same version through', async () => {
    const { Version, Stamp } = await client.GetImListChanges();
    const add = (DisplayName, ifVersion) => client.AddImGroup({ DisplayName }, { ifVersion });
    expect(await codeOf(add('Stale', { Version, Stamp: 'another' }))).to.equal('ErrorIrresolvableConflict');
    const results = await Promise.allSettled(['a', 'b', 'c'].map((name) => add(name, { Version, Stamp })));
    expect(results.map(({ reason }) => reason?.code).filter(Boolean)).to.deep.equal(
      Array(2).fill('ErrorIrresolvableConflict'),
    );
    expect((await add('Next', results.find(({ value }) => value).value.listVersion)).listVersion.Version).to.equal(
      Version + 2,
    );
  });
});
