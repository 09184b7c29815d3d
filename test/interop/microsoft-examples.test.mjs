import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { AddressBookClient, entries, pageAt } from '../support/book.mjs';
import { all, Caller, first, PASSWORD, textOf } from '../support/caller.mjs';
import { OPERATIONS } from '../support/internals.mjs';
import { needs, program, XERCES } from '../support/tools.mjs';
import { useWorld } from '../support/world.mjs';
import { PHOTO } from './directory.mjs';
import { contentOf, EXAMPLES, JUDGES, NOT_IN_EXCHANGE, SCHEMA } from './microsoft.mjs';

const WITHOUT_EXAMPLE = [
  ...NOT_IN_EXCHANGE,
  ...['SetImListMigrationCompleted', 'SetUserPhoto', 'GetFolder', 'FindFolder'],
  ...['FindItem', 'GetItem', 'CreateItem', 'UpdateItem', 'DeleteItem', 'SyncFolderItems', 'SyncFolderHierarchy'],
  ...[
    'MoveItem',
    'CopyItem',
    'CreateFolder',
    'UpdateFolder',
    'MoveFolder',
    'CopyFolder',
    'EmptyFolder',
    'DeleteFolder',
  ],
  ...['Subscribe', 'GetEvents', 'GetStreamingEvents', 'Unsubscribe'],
  ...['CreateAttachment', 'GetAttachment', 'DeleteAttachment', 'ConvertId'],
];
const REQUESTS = [
  ...OPERATIONS.filter(({ name }) => !WITHOUT_EXAMPLE.includes(name)).map(({ name }) => `${name}.request.xml`),
  'ExpandDL.request-2.xml',
  'FindPeople.request-2.xml',
];
const example = (file) => readFileSync(join(EXAMPLES.path, file), 'utf8');
const outline = ({ name, children }) => [name, ...children.map(outline)];

/** Those whom the examples name. */
const CONTOSO = {
  users: [
    { address: 'user1@contoso.com', password: PASSWORD, name: 'Kim Adams', title: 'Pilot' },
    { address: 'user2@contoso.com', name: 'User2' },
  ],
  distributionLists: [
    { address: 'test@contoso.com', members: ['user1@contoso.com'] },
    { address: 'everyone@contoso.com', name: 'TheDistributionList', members: ['user2@contoso.com'] },
  ],
};

describe("Microsoft's example requests, changed only in their ids", () => {
  needs(EXAMPLES);
  const world = useWorld(CONTOSO);
  let caller;
  let idFor;

  async function populateMailbox() {
    caller = new Caller(world.url, 'user1@contoso.com');
    const book = new AddressBookClient(caller);
    await caller.succeed('SetUserPhoto', { Email: caller.address, Content: PHOTO });
    const EmailAddresses = entries({ EmailAddress1: 'terry@example.org' });
    await book.add({ GivenName: 'Terry', Surname: 'Adams', EmailAddresses });
    const { People } = await book.client.FindPeople({ IndexedPageItemView: pageAt(), QueryString: 'terry' });
    const group = await caller.addGroup('Team');
    const ids = {
      Persona: People.Persona[0].PersonaId.Id,
      Contact: await caller.addContact('friend@example.com', 'Friend', group),
      Group: group,
    };
    const distributionGroup = await caller.addDistributionGroup('sales@example.com', 'Sales');
    idFor = (file, kind) => (file.startsWith('RemoveDistribution') ? distributionGroup : ids[kind]);
  }
  beforeEach(populateMailbox);

  const send = (file) =>
    caller.post(
      example(file).replace(
        /(<(?:m:)?(Contact|Group|Persona)Ids?\b[^"]*?\bId=")[^"]*/g,
        (_, start, kind) => start + idFor(file, kind),
      ),
    );

  for (const file of REQUESTS) {
    it(`${file} succeeds`, async () => {
      const reply = await send(file);
      expect(reply.outcome, reply.message).to.equal('200 NoError');
    });
  }

  it('are all the requests that the folder has', () => {
    expect(readdirSync(EXAMPLES.path).filter((file) => file.includes('.request'))).to.have.members(REQUESTS);
  });

  for (const name of ['AddNewTelUriContactToGroup', 'GetImItems']) {
    it(`${name} answers with the persona fields of the example's reply`, async () => {
      const { root } = await send(`${name}.request.xml`);
      expect(all(root, 'Persona').map(outline)).to.deep.equal([
        outline(first(contentOf(example(`${name}.response.xml`)), 'Persona')),
      ]);
    });
  }

  it('find those whom they name', async () => {
    const found = async (file, name) => textOf((await send(file)).root, name);
    expect([
      await found('FindPeople.request.xml', 'DisplayName'),
      await found('FindPeople.request-2.xml', 'Title'),
      await found('GetPersona.request.xml', 'Surname'),
      await found('ResolveNames.request.xml', 'Entry'),
      await found('ExpandDL.request.xml', 'EmailAddress'),
      await found('ExpandDL.request-2.xml', 'EmailAddress'),
      await found('GetUserPhoto.request.xml', 'PictureData'),
    ]).to.deep.equal([
      'Terry Adams',
      'Pilot',
      'Adams',
      'SMTP:user2@contoso.com',
      'user1@contoso.com',
      'user2@contoso.com',
      PHOTO,
    ]);
  });

  // Ann's tenant has nobody whom the examples name, and their ids are not ours.
  for (const name of ['ExpandDL', 'GetPersona', 'ResolveNames']) {
    it(`${name} is refused with the code and the elements of the example's refusal`, async () => {
      const { text, code } = await world.ann.post(example(`${name}.request.xml`));
      const theirs = contentOf(example(`${name}.error.xml`));
      expect([code, outline(contentOf(text))]).to.deep.equal([textOf(theirs, 'ResponseCode'), outline(theirs)]);
    });
  }

  describe("and Microsoft's schema", () => {
    needs(SCHEMA, program('xmllint', 'libxml2-utils'), XERCES);

    for (const [name, judge] of Object.entries(JUDGES)) {
      it(`by ${name}, every reply is valid but GetPersona's refusal, which lacks a Persona as Exchange's does`, async () => {
        const replies = new Map([["Exchange's refusal of GetPersona", example('GetPersona.error.xml')]]);
        for (const file of REQUESTS) {
          await world.server.reset();
          await populateMailbox();
          replies.set(file, (await send(file)).text);
          replies.set(`${file}, unchanged`, (await world.ann.post(example(file))).text);
        }
        const verdicts = await judge([...replies.values()]);
        const invalid = [...replies.keys()]
          .map((key, index) => [key, verdicts[index]])
          .filter(([, v]) => v !== 'valid');
        expect(
          invalid.map(([key]) => key),
          invalid.join('\n'),
        ).to.deep.equal(["Exchange's refusal of GetPersona", 'GetPersona.request.xml, unchanged']);
        for (const [, verdict] of invalid) expect(verdict).to.match(/\bPersona\b/);
      });
    }
  });
});
