import { expect } from 'chai';
import fc from 'fast-check';
import { idOf } from '../../support/caller.mjs';
import { startWorld } from '../../support/world.mjs';
import { ListModel } from './model.mjs';
import { anyStep, FIELDS, valuesOf } from './steps.mjs';

const LIMITS = { maxContacts: 4, maxGroups: 3 };
const byId = (left, right) => (left.id < right.id ? -1 : 1);

function expectSameList(list, model) {
  expect(
    list.groups.map(({ id, name, type, members }) => ({ id, name, type, members: members.toSorted() })),
  ).to.deep.equal(
    model.groups.map((group) => {
      const members = model.contacts.filter(({ groups }) => groups.has(group)).map(({ id }) => id);
      return { id: group.id, name: group.name, type: group.type, members: members.sort() };
    }),
  );
  expect(list.contacts.map(({ id, name, address }) => ({ id, name, address })).sort(byId)).to.deep.equal(
    model.contacts.map(({ id, name, address }) => ({ id, name: name ?? address ?? '', address })).sort(byId),
  );
}

/** Each item's change key, and all else that can be seen of it. */
function itemsOf({ groups, contacts }) {
  const groupsOf = (id) => groups.filter(({ members }) => members.includes(id)).map((group) => group.id);
  return new Map([
    ...groups.map(({ id, changeKey, name, members }) => [id, { changeKey, state: [name, members.toSorted()].join() }]),
    ...contacts.map(({ id, changeKey, name }) => [id, { changeKey, state: [name, groupsOf(id)].join() }]),
  ]);
}

function expectChangeKeysToFollow(before, after) {
  const earlier = itemsOf(before);
  for (const [id, now] of itemsOf(after)) {
    const then = earlier.get(id);
    if (then)
      expect(now.changeKey !== then.changeKey, `the change key of ${now.state}`).to.equal(now.state !== then.state);
  }
}

describe('random sequences of operations @slow', () => {
  it('give the codes, lists and change keys of a plain model', async () => {
    const codes = new Set();
    const property = fc.asyncProperty(fc.array(anyStep, { minLength: 20, maxLength: 50 }), async (steps) => {
      const { server, ann } = await startWorld({ tenants: [{ name: 'Small', domains: ['example.com'], ...LIMITS }] });
      try {
        const model = new ListModel(LIMITS);
        let list = await ann.list();
        model.groups.forEach((group, index) => (group.id = list.groups[index].id));
        for (const step of steps) {
          const values = valuesOf(step, model);
          if (!values) continue;
          const reply = await ann.call(step.operation, FIELDS[step.operation](values));
          expect(reply.code).to.equal(model[step.operation](values));
          codes.add(reply.code);

          const known = [...model.everContacts, ...model.everGroups];
          const added = known.find(({ id }) => id === undefined);
          const newId = idOf(reply.root, 'SourceId') ?? idOf(reply.root, 'ExchangeStoreId');
          if (added) expect(known.map(({ id }) => id)).not.to.include(newId);
          if (added) added.id = newId;

          const before = list;
          list = await ann.list();
          expectSameList(list, model);
          expectChangeKeysToFollow(before, list);
        }
      } finally {
        await server.close();
      }
    });
    await fc.assert(property, { seed: 8689243, numRuns: 50 });
    expect(codes.size, 'the response codes that the runs reached').to.equal(9);
  });
});
