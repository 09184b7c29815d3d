import { expect } from 'chai';
import { ANN, BOB, CAT, mobile, useUsers } from '../../domain/privacy/user.mjs';
import { PASSWORD } from '../../support/caller.mjs';
import { impersonation } from '../../support/envelope.mjs';
import { useNodes } from '../../support/node.mjs';
import { useStatements } from '../../support/statements.mjs';

describe('the stamps that are read with an account', () => {
  const world = useUsers({ lasting: true });
  const startNode = useNodes();
  const statements = useStatements();
  beforeEach(() => world.bob.caller.addContact(ANN));

  async function callAsBob(work, signal) {
    const { core } = await startNode(world.db);
    const credentials = [{ kind: 'password', user: BOB, password: PASSWORD }];
    const request = { protocol: 'test', operation: 'Test', source: '127.0.0.1', credentials };
    // Fills the caches, and has the password checked before the call that matters.
    await core.call(request, ({ privacy }) => privacy.visibleList());
    return core.call({ ...request, signal }, work);
  }
  const addressesIn = async (privacy) => (await privacy.visibleList()).list.contacts.map(({ address }) => address);

  it('spare a cached read every other statement', async () => {
    await world.bob.caller.list();
    expect(await statements.during(() => world.bob.caller.list())).to.have.length(1);
  });

  it("leave an add one statement for the new contact's card, and none if that card is known", async () => {
    await world.cat.publish(mobile(200, '+1'));
    const beforeWrite = async () =>
      (await statements.during(() => world.bob.caller.addContact(CAT))).findIndex((text) => text.includes('BEGIN'));
    expect([await beforeWrite(), await beforeWrite()]).to.deep.equal([2, 1]);
  });

  it("do not hide the call's own change", async () => {
    const addresses = await callAsBob(async ({ mailbox, privacy }) => {
      await mailbox.change((list) => list.addImContact(CAT));
      return addressesIn(privacy);
    });
    expect(addresses).to.have.members([ANN, CAT]);
  });

  it('do not hide a change that was made while the call was held up', async () => {
    const addresses = await callAsBob(async ({ privacy }) => {
      await world.bob.caller.addContact(CAT);
      return addressesIn(privacy);
    });
    expect(addresses).to.have.members([ANN, CAT]);
  });

  it('are not taken for those of a mailbox that the caller acts for', async () => {
    await world.server.seed({ users: [{ address: CAT, impersonate: true }] });
    const read = () => world.cat.caller.addresses(impersonation(BOB));
    expect(await read()).to.deep.equal([ANN]);
    await world.bob.caller.addContact(CAT);
    expect(await read()).to.have.members([ANN, CAT]);
  });

  it('do not let presence cards be read for a caller who has gone', async () => {
    const connection = new AbortController();
    const work = ({ privacy }) => {
      connection.abort();
      return privacy.presenceCards([`sip:${CAT}`]);
    };
    expect(await callAsBob(work, connection.signal).catch((error) => error.constructor.name)).to.equal('CallAborted');
  });
});
