import { expect } from 'chai';
import { startServer } from '../../../dist/index.js';
import { AddressBookClient, folders, pageAt, WHOLE } from '../../support/book.mjs';
import { Caller, PASSWORD } from '../../support/caller.mjs';
import { serve } from '../../support/command.mjs';
import { ConsoleClient } from '../../support/console-client.mjs';
import { engine, newStore } from '../../support/stores.mjs';

const COUNT = 2200;
const MEMBERS = 1200;
const range = (count) => [...Array(count).keys()];
const PROPERTY = 'x:String:00062004-0000-0000-c000-000000000046:Long';
/** The notes of all contacts are over the budget, and with the property they are twice that. */
const FIELDS = { Body: 'n'.repeat(32_000), [PROPERTY]: 'p'.repeat(32_000), EmailAddress1: 'mail@example.org' };

describe('lists that are larger than the heap @slow', function () {
  this.timeout(120_000);
  let db, server, ann, book, ids, emptyList;

  before(async () => {
    db = await newStore();
    const seeding = await startServer({
      db,
      tenants: [{ name: 'Large', domains: ['example.com'], maxContacts: COUNT }],
      users: [{ address: 'ann@example.com', password: PASSWORD, admin: true }],
      distributionLists: [{ address: 'all@example.com', members: range(MEMBERS).map((n) => `m${n}@example.org`) }],
    });
    const seeder = new AddressBookClient(new Caller(seeding.url, 'ann@example.com')).client;
    emptyList = await seeder.GetImListChanges({});
    const contacts = range(COUNT).map((n) => ({ address: `contact${n}@example.org` }));
    await seeding.seed({ users: [{ address: 'ann@example.com', list: { contacts } }] });
    ids = (await seeder.GetImContactDetails({})).Contact.map(({ ContactId }) => ContactId);
    await seeding.close();
    await engine.sql(db, `UPDATE contacts SET card = '${JSON.stringify(FIELDS)}'`);
    server = await serve(['--db', db], { env: { NODE_OPTIONS: '--max-old-space-size=192' } });
    ann = new Caller(server.url, 'ann@example.com');
    book = new AddressBookClient(ann);
  });
  after(() => server?.stop('SIGKILL'));

  it('refuses the personas or the details of all contacts, and gives those of some', async () => {
    const { client } = book;
    const refusals = await Promise.all(
      [
        client.GetImItemList({}),
        client.GetImItems({ ContactIds: { ItemId: ids } }),
        client.GetImContactDetails({}),
      ].map((call) => call.catch((error) => error)),
    );
    for (const { message } of refusals) expect(message).to.include('over the limit of 64 MiB');

    const ContactIds = { ItemId: ids.slice(0, 2) };
    const { Persona } = (await client.GetImItems({ ContactIds })).ImItemList.Personas;
    expect(Persona[1].Bodies.BodyContentAttributedValue[0].Value.Value).to.equal(FIELDS.Body);
    const { Contact } = await client.GetImContactDetails({ ContactIds });
    expect(Contact[1].ExtendedProperty[0].Value).to.equal(FIELDS[PROPERTY]);
  });

  it('gives the replies that only name the contacts', async () => {
    const { client } = book;
    expect((await client.GetImListChanges({})).contactList.contact).to.have.lengthOf(COUNT);
    const delta = await client.GetImListChanges({ SinceVersion: emptyList.Version, Stamp: emptyList.Stamp });
    expect(delta.contactDelta.addedContact).to.have.lengthOf(COUNT);
    expect((await client.GetProvisioning({})).contactList.contact).to.have.lengthOf(COUNT);

    const { RootFolder } = await book.first('FindItem', {
      Traversal: 'Shallow',
      ItemShape: WHOLE,
      IndexedPageItemView: pageAt(),
      ParentFolderIds: folders('imcontactlist'),
    });
    const { ItemId } = RootFolder.Items.DistributionList.find(({ DisplayName }) => DisplayName === 'Other Contacts');
    const { Mailbox } = (await book.first('ExpandDL', { Mailbox: { ItemId } })).DLExpansion;
    expect(Mailbox.map(({ EmailAddress }) => EmailAddress)).to.deep.equal(Array(COUNT).fill(FIELDS.EmailAddress1));
    const [group] = (await client.GetImItems({ GroupIds: { ItemId: [ItemId] } })).ImItemList.Groups.ImGroup;
    expect(group.MemberCorrelationKey.ItemId).to.have.lengthOf(COUNT);
  });

  it('gives every member of a distribution list, until they are over the budget', async () => {
    const page = await ConsoleClient.signedIn(server.url);
    const expand = () => book.first('ExpandDL', { Mailbox: { EmailAddress: 'all@example.com' } });
    const members = range(MEMBERS)
      .map((n) => `m${n}@example.org`)
      .sort();
    expect((await expand()).DLExpansion.Mailbox.map(({ EmailAddress }) => EmailAddress)).to.deep.equal(members);
    expect((await page.ok('admin')).lists[0].members).to.deep.equal(members);

    // Longer than any real address, since so many members of a real length would take long to store.
    const lengthen = (length) =>
      engine.sql(db, `UPDATE distribution_list_members SET address = '${'a'.repeat(length)}'`);
    await lengthen(2000);
    expect((await page.ok('admin')).lists[0].members).to.deep.equal(Array(MEMBERS).fill('a'.repeat(2000)));
    await lengthen(60_000);
    expect((await expand()).MessageText).to.match(/limit of 64 MiB. Split the list/);
    expect((await page.get('admin')).text.slice(0, 1000)).to.match(/limit of 64 MiB.*ucs dl/);
  });
});
