import { expect } from 'chai';
import { AddressBookClient } from '../../support/book.mjs';
import { send } from '../../support/caller.mjs';
import { envelope, impersonation } from '../../support/envelope.mjs';
import { OPERATIONS } from '../../support/internals.mjs';
import { codeForForeignId, populateMailbox, idPathsOf, sampleRequest } from '../../support/sample-requests.mjs';
import { useWorld } from '../../support/world.mjs';

/** The samples that work on books which are shared. Every other that names an id of the owner's is refused. */
const READER_MAY =
  'ConvertId FindFolder FindItem FindPeople GetAttachment GetFolder GetItem ResolveNames Subscribe SyncFolderHierarchy SyncFolderItems'.split(
    ' ',
  );
const WRITER_MAY = 'CopyItem CreateAttachment CreateItem DeleteAttachment DeleteItem MoveItem UpdateItem'.split(' ');

describe('every operation @slow', () => {
  const world = useWorld();
  let annsIds;
  let before;
  beforeEach(async () => {
    annsIds = await populateMailbox(world.ann);
    before = await annsHoldings();
  });

  /** Her list, her books, her photo, her subscription, and her containers with all that goes with them. */
  async function annsHoldings() {
    const read = async (name) => (await world.ann.post(envelope(sampleRequest(name, annsIds)))).text;
    return Promise.all([
      world.ann.list(),
      ...['FindItem', 'GetUserPhoto', 'GetEvents', 'GetProvisioning'].map(read),
      new AddressBookClient(world.ann).tree(),
    ]);
  }

  async function expectRefusal(pending, outcome) {
    const reply = await pending;
    expect(reply.outcome).to.equal(outcome);
    expect(reply.text).not.to.include('Friend');
    expect(await annsHoldings()).to.deep.equal(before);
  }

  for (const { name } of OPERATIONS) {
    describe(name, () => {
      const request = (idFor, headers) => envelope(sampleRequest(name, idFor), headers);

      it('works for the owner, so the refusals below are not for a bad sample', async () => {
        const reply = await world.ann.postAny(request(annsIds));
        expect(reply.outcome, reply.message).to.equal('200 NoError');
      });

      it('is refused with no credentials', () =>
        expectRefusal(send(world.url, { body: request(annsIds) }), '401 ErrorAccessDenied'));

      it('is refused on the mailbox of another user or tenant', async () => {
        const forAnn = request(annsIds, impersonation(world.ann.address));
        await expectRefusal(world.bob.postAny(forAnn), '500 ErrorImpersonateUserDenied');
        await expectRefusal(world.zoe.postAny(forAnn), '500 ErrorNonExistentMailbox');
      });

      for (const stolen of idPathsOf(name)) {
        for (const [whose, intruder] of Object.entries({ user: 'bob', tenant: 'zoe' })) {
          it(`is refused with another ${whose}'s ${stolen}`, async () => {
            const ownIds = await populateMailbox(world[intruder]);
            const mixed = request((path) => (path === stolen ? annsIds(path) : ownIds(path)));
            await expectRefusal(world[intruder].postAny(mixed), `200 ${codeForForeignId(stolen)}`);
          });
        }
      }

      if (idPathsOf(name).length === 0) return;
      it("gives a reader, a writer and a former grantee of the owner's books what their grants allow", async () => {
        const ann = new AddressBookClient(world.ann);
        const bobsIds = await populateMailbox(world.bob);
        const share = async (levels) => {
          for (const book of ['contacts', { Id: annsIds('book') }]) await ann.share(book, levels);
          before = await annsHoldings();
        };
        await share({ [world.bob.address]: 'Editor' });
        await share({});
        for (const stolen of idPathsOf(name)) {
          const mixed = request((path) => (path === stolen ? annsIds(path) : bobsIds(path)));
          await expectRefusal(world.bob.postAny(mixed), `200 ${codeForForeignId(stolen)}`);
        }
        for (const [level, allowed] of Object.entries({
          Reviewer: READER_MAY,
          Editor: [...READER_MAY, ...WRITER_MAY],
        })) {
          await share({ [world.bob.address]: level });
          const reply = await world.bob.postAny(request(annsIds));
          expect([reply.status, reply.code === 'NoError'], `${level}: ${reply.code}`).to.deep.equal([
            200,
            allowed.includes(name),
          ]);
          expect(reply.text).not.to.match(/friend@example|>Friend<|a Friend|Team/);
          if (level === 'Reviewer' || !allowed.includes(name)) expect(await annsHoldings()).to.deep.equal(before);
        }
      });
    });
  }

  it('shows what a container holds to its owner, and not to another user or tenant', async () => {
    const askedBy = async (name) => (await world[name].post(envelope(sampleRequest('GetCategories', annsIds)))).text;
    expect(await askedBy('ann')).to.include('Friend');
    expect(await askedBy('bob'))
      .to.include('Exists="true"')
      .and.not.include('Friend');
    expect(await askedBy('zoe'))
      .to.include('Exists="false"')
      .and.not.include('<u:Instance');
  });

  it("finds nothing under an id spliced from the caller's mailbox and another's item", async () => {
    const bobsIds = await populateMailbox(world.bob);
    const ContactId = bobsIds('/ContactId').slice(0, 20) + annsIds('/ContactId').slice(20);
    await expectRefusal(world.bob.call('RemoveContactFromImList', { ContactId }), '200 ErrorItemNotFound');
    const spliced = (path) => bobsIds(path).slice(0, 20) + annsIds(path).slice(20);
    for (const [name, code] of Object.entries({
      CopyFolder: 'ErrorFolderNotFound',
      CreateAttachment: 'ErrorItemNotFound',
      DeleteAttachment: 'ErrorItemNotFound',
      GetAttachment: 'ErrorItemNotFound',
      DeleteFolder: 'ErrorFolderNotFound',
      DeleteItem: 'ErrorItemNotFound',
      MoveItem: 'ErrorToFolderNotFound',
      UpdateFolder: 'ErrorFolderNotFound',
      ExpandDL: 'ErrorItemNotFound',
      GetItem: 'ErrorItemNotFound',
      GetPersona: 'ErrorItemNotFound',
      GetStreamingEvents: 'ErrorSubscriptionNotFound',
      Unsubscribe: 'ErrorSubscriptionNotFound',
      UpdateItem: 'ErrorItemNotFound',
    })) {
      await expectRefusal(world.bob.postAny(envelope(sampleRequest(name, spliced))), `200 ${code}`);
    }
  });
});
