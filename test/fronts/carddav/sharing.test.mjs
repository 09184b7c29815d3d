import { expect } from 'chai';
import { AddressBookClient, field } from '../../support/book.mjs';
import { all, textOf } from '../../support/caller.mjs';
import { DavClient, groupCard, jpeg, outcomeOf, photoLine, privilegesIn, vcard } from '../../support/carddav.mjs';
import { ucsOk } from '../../support/command.mjs';
import { newStore } from '../../support/stores.mjs';
import { useWorld } from '../../support/world.mjs';

const BOB = 'bob@example.com';
const secret = vcard('secret', 'Secret', 'CLASS:PRIVATE');
const membersAt = async (client, path) =>
  (await client.linesAt(path)).flatMap((line) => /MEMBER.*:urn:uuid:(.*)/.exec(line)?.[1] ?? []);

describe('a shared book over CardDAV', () => {
  const world = useWorld();
  let ann, bob, ews, book;
  beforeEach(async () => {
    [ann, bob, ews] = [new DavClient(world.ann), new DavClient(world.bob), new AddressBookClient(world.ann)];
    await ann.add('contacts/', vcard('open'), secret, groupCard('group', 'secret', 'open'));
    await ews.share('contacts', { [BOB]: 'Editor' });
    book = await bob.sharedBook();
  });

  it('is listed after the own books, without its private contacts', async () => {
    await bob.mkcol('zebra/');
    expect(await bob.list('')).to.eql(['contacts', 'zebra', book.slice(0, -1), 'quick-contacts', 'directory']);
    expect((await bob.property(book, 'd:displayname')).text).to.equal('Contacts (ann@example.com)');
    const listed = (await bob.propfind(book, 1, 'd:getetag')).slice(1);
    expect(listed.map(({ name }) => name)).to.have.members(['open.vcf', 'group.vcf']);
    for (const { href, found } of listed) expect(found.getetag.text).to.equal((await bob.get(href)).headers.etag);
    expect(JSON.stringify([await bob.query(book, ''), await bob.sync(book)])).not.to.include('secret');
    expect((await bob.multiget(book, ['secret.vcf']))[0].status).to.equal(404);
    const path = `${book}secret.vcf`;
    for (const reply of [
      await bob.get(path),
      await bob.delete(path),
      await bob.transfer('COPY', path, 'contacts/a.vcf'),
    ])
      expect(reply.status).to.equal(404);
  });

  it('refuses the name and the UID of a hidden card without saying where it is', async () => {
    for (const [name, uid] of [
      ['secret.vcf', 'secret'],
      ['secret.vcf', 'new'],
      ['new.vcf', 'secret'],
    ]) {
      const reply = await bob.put(book + name, vcard(uid));
      expect([outcomeOf(reply), textOf(reply.root, 'href')]).to.eql(['409 no-uid-conflict', bob.hrefOf(book + name)]);
    }
    expect((await ann.get('contacts/secret.vcf')).text).to.equal(secret);
  });

  it("keeps a group's hidden members through a grantee's PUT", async () => {
    expect(await membersAt(bob, `${book}group.vcf`)).to.eql(['open']);
    await bob.add(book, vcard('new'), groupCard('group', 'new'));
    expect(await membersAt(bob, `${book}group.vcf`)).to.eql(['new']);
    expect(await membersAt(ann, 'contacts/group.vcf')).to.have.members(['secret', 'new']);
  });

  it('never shows a hidden member whose line has parameters', async () => {
    await ann.add('contacts/', groupCard('group', 'secret', 'open').replaceAll('MEMBER:', 'MEMBER;X-A=1:'));
    expect((await bob.get(`${book}group.vcf`)).text)
      .to.include('MEMBER;X-A=1:urn:uuid:open')
      .and.not.include('secret');
  });

  it("keeps a hidden member's lines through a grantee's PUT, and out of their copy", async () => {
    const member = ['item1.X-ADDRESSBOOKSERVER-MEMBER;X-A=1:urn:uuid:secret', 'item1.X-ABLabel:my lawyer'];
    await ann.add('contacts/', groupCard('group', 'open').replace('END:', `${member.join('\r\n')}\r\nEND:`));
    const shown = (await bob.get(`${book}group.vcf`)).text;
    expect(shown).not.to.match(/secret|lawyer/);
    await bob.put(`${book}group.vcf`, shown);
    expect(await ann.linesAt('contacts/group.vcf')).to.include.members(member);
    await bob.put(`${book}group.vcf`, shown.replace('END:', 'item1.X-B:2\r\nEND:'));
    const renamed = member.map((line) => line.replace('item1', 'item1x'));
    expect(await ann.linesAt('contacts/group.vcf')).to.include.members([...renamed, 'item1.X-B:2']);

    await bob.transfer('COPY', `${book}group.vcf`, 'contacts/group.vcf');
    await bob.add('contacts/', vcard('secret'));
    const own = new AddressBookClient(world.bob);
    const { Contact, DistributionList } = (await own.find()).RootFolder.Items;
    const Members = { Member: [{ Mailbox: { ItemId: Contact[0].ItemId } }] };
    await own.update(DistributionList[0].ItemId, {
      AppendToItemField: [{ ...field('distributionlist:Members'), DistributionList: { Members } }],
    });
    expect((await bob.get('contacts/group.vcf')).text)
      .to.include('uuid:secret')
      .and.not.match(/X-A=|lawyer/);
  });

  it('syncs a change of privacy, and the groups that it changes', async () => {
    const [{ token }, ctag] = [await bob.sync(book), (await bob.property(book, 'cs:getctag')).text];
    await ann.add('contacts/', vcard('secret', 'Renamed', 'CLASS:PRIVATE'), vcard('brief', 'B', 'CLASS:PRIVATE'));
    await ann.delete('contacts/brief.vcf');
    expect([(await bob.sync(book, token)).responses, (await bob.property(book, 'cs:getctag')).text]).to.eql([[], ctag]);

    const { ItemId } = (await ews.find()).RootFolder.Items.Contact.find(({ DisplayName }) => DisplayName === 'Renamed');
    const mark = (Sensitivity) =>
      ews.update(ItemId, { SetItemField: [{ ...field('item:Sensitivity'), Contact: { Sensitivity } }] });
    await mark('Normal');
    const shown = await bob.sync(book, token);
    expect([shown.changed, await membersAt(bob, `${book}group.vcf`)]).to.eql([
      ['group.vcf', 'secret.vcf'],
      ['secret', 'open'],
    ]);
    await mark('Private');
    expect(await bob.sync(book, shown.token)).to.deep.include({ removed: ['secret.vcf'], changed: ['group.vcf'] });
  });

  it('shows the grants as privileges, and all of them only to the owner', async () => {
    await ews.share('contacts', { [BOB]: 'Editor', Default: 'Reviewer' });
    expect(privilegesIn(await bob.property(book, 'd:current-user-privilege-set')))
      .to.include.members(['write-content', 'bind', 'unbind'])
      .and.not.include('write');
    expect(
      all(await ann.property('contacts/', 'd:acl'), 'principal').map(({ children: [{ name, text }] }) => text || name),
    ).to.eql([ann.principal, bob.principal, 'authenticated']);
    expect(all(await bob.property(book, 'd:acl'), 'ace')).to.have.length(1);
    expect(textOf(await bob.property(book, 'd:owner'), 'href')).to.equal(ann.principal);
    for (const reply of [
      await bob.delete(book),
      await bob.transfer('MOVE', book, 'mine/'),
      await ann.send('ACL', 'contacts/'),
    ])
      expect(outcomeOf(reply)).to.equal('403 need-privileges');
  });

  it('takes cards that are moved in and out', async () => {
    const card = vcard('a', 'A', 'X-ODD:1', photoLine(jpeg(9)));
    await bob.add('contacts/', card);
    expect((await bob.transfer('MOVE', 'contacts/a.vcf', `${book}b.vcf`)).status).to.equal(201);
    expect([await bob.list(), (await ann.get('contacts/b.vcf')).text]).to.eql([[], card]);
    await bob.transfer('MOVE', `${book}b.vcf`, 'contacts/c.vcf');
    await bob.transfer('MOVE', `${book}group.vcf`, 'contacts/group.vcf');
    expect([(await bob.get('contacts/c.vcf')).text, await membersAt(bob, 'contacts/group.vcf')]).to.eql([
      card,
      ['open'],
    ]);
    expect([(await ann.list()).sort(), await ews.names({}, 'deleteditems')]).to.eql([
      ['open.vcf', 'secret.vcf'],
      ['group'],
    ]);
  });

  it('is gone with its grant, and gives no change from before a new one', async () => {
    const { token } = await bob.sync(book);
    await ews.share('contacts', {});
    for (const reply of [await bob.sendSync(book, token), await bob.get(`${book}open.vcf`)])
      expect(reply.status).to.equal(404);
    expect((await new DavClient(world.zoe).get(`${book}open.vcf`)).status).to.equal(404);
    await ews.share('contacts', { [BOB]: 'Reviewer' });
    expect(outcomeOf(await bob.sendSync(book, token))).to.equal('403 valid-sync-token');
  });

  it('drops a reply that is under way when the grant ends', async () => {
    await ann.add(
      'contacts/',
      ...[1, 2, 3, 4, 5].map((fill) => vcard(`p${fill}`, 'P', photoLine(jpeg(4 * 2 ** 20, fill)))),
    );
    async function read(response) {
      await ews.share('contacts', {});
      return Buffer.concat(await response.toArray());
    }
    const body =
      '<propfind xmlns="DAV:"><prop><address-data xmlns="urn:ietf:params:xml:ns:carddav"/></prop></propfind>';
    expect(await bob.send('PROPFIND', book, body, { Depth: 1 }, { read }).catch(({ code }) => code)).to.equal(
      'ECONNRESET',
    );
  });
});

describe('the directory over CardDAV', () => {
  let db, ann;
  const world = useWorld(async () => ({ db: (db = await newStore()) }));
  beforeEach(() => (ann = new DavClient(world.ann)));
  const search = (text) =>
    `<c:filter>${['FN', 'EMAIL'].map((name) => `<c:prop-filter name="${name}"><c:text-match>${text}</c:text-match></c:prop-filter>`).join('')}</c:filter>`;

  it("syncs the tenant's users with their photos, a page at a time", async () => {
    const first = await ann.sync('directory/', '', { limit: 2 });
    const rest = await ann.sync('directory/', first.token, { limit: 2 });
    expect([first.changed.length, first.isCut, rest.changed.length, rest.isCut]).to.eql([2, true, 1, false]);
    await new AddressBookClient(world.bob).client.SetUserPhoto({ Email: BOB, Content: jpeg(9).toString('base64') });
    await ucsOk(['user', 'remove', 'bridge@example.com', '--db', db]);
    const { changed, removed } = await ann.sync('directory/', rest.token);
    expect([changed.length, removed.length]).to.eql([1, 1]);
    expect(await ann.linesAt(`directory/${changed[0]}`)).to.include(photoLine(jpeg(9)));
    expect((await new DavClient(world.zoe).get(`directory/${changed[0]}`)).status).to.equal(404);
  });

  it('is still searched through the gateway when the tenant keeps it out of the home', async () => {
    await world.server.seed({ users: [{ address: 'ez@example.com', name: "Émile O'Zola" }] });
    await ucsOk(['tenant', 'set', 'example.com', '--no-list-directory', '--db', db]);
    expect([await ann.list(''), (await ann.get('directory/')).status]).to.eql([['contacts', 'quick-contacts'], 404]);
    const gateway = textOf(await ann.property(ann.principal, 'c:directory-gateway'), 'href');
    for (const [text, count] of Object.entries({ "ile o'z": 1, ÉMI: 1, 'ob@exa': 1, 'example.com': 4, '@': 4, zoe: 0 }))
      expect(await ann.query(gateway, search(text)), text).to.have.length(count);
    const own = textOf(await ann.property(ann.principal, 'c:principal-address'), 'href');
    expect(await ann.linesAt(own)).to.include('FN:ann@example.com');
  });
});
