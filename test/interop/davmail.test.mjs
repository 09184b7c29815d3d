import { expect } from 'chai';
import { entries } from '../support/book.mjs';
import { all, Caller, PASSWORD, textOf } from '../support/caller.mjs';
import { run, serve } from '../support/command.mjs';
import { seededStore } from '../support/node.mjs';
import { needs, program } from '../support/tools.mjs';
import { cardIn } from '../support/vcards.mjs';
import { CardDavBook, startDavMail } from './davmail.mjs';
import { DIRECTORY } from './directory.mjs';
import { describeEverydayJobs, ServerBook } from './everyday-jobs.mjs';
import { widthOf } from './pictures.mjs';

const LDAP_INVALID_CREDENTIALS = 49;

describe('DavMail', () => {
  needs(program('davmail-server'), program('ldapsearch', 'ldap-utils'));
  const books = {};
  let server;
  let ann;
  let davMail;
  before(async () => {
    server = await serve(['--db', await seededStore(DIRECTORY)]);
    ann = new Caller(server.url, 'ann@example.com');
    davMail = await startDavMail(server.url);
    Object.assign(books, {
      program: new CardDavBook(davMail.cardDavUrl, ann),
      server: new ServerBook(ann),
    });
  });
  after(async () => {
    await davMail?.stop();
    await server?.stop();
  });

  function ldapSearch(filter, password = PASSWORD) {
    const account = ['-x', '-H', davMail.ldapUrl, '-D', ann.address, '-w', password];
    return run('ldapsearch', [...account, '-LLL', '-b', 'ou=people', filter, 'mail', 'title'], {
      env: { LDAPNOINIT: '1' },
    });
  }

  it("signs in, and learns the user's address", async () => {
    const body = '<propfind xmlns="DAV:"><prop><current-user-principal/></prop></propfind>';
    const { status, text } = await books.program.send('PROPFIND', '/', body, { depth: 0 });
    expect(status, text).to.equal(207);
    expect(text).to.include(`/principals/users/${ann.address}`);
  });

  it("lists the user's collections, where Apple's clients look for books", async () => {
    const body =
      '<propfind xmlns="DAV:"><prop><resourcetype/><displayname/><getctag xmlns="http://calendarserver.org/ns/"/></prop></propfind>';
    const home = `/users/${ann.address}/`;
    const { status, text, root } = await books.program.send('PROPFIND', home, body, { depth: 1 });
    expect(status, text).to.equal(207);
    const found = all(root, 'response').filter((each) => all(each, 'addressbook').length > 0);
    expect(found.map((each) => textOf(each, 'href')).join()).to.include(`${home}contacts`);
    for (const name of ['calendar', 'tasks', 'inbox']) {
      const listing = await books.program.send('PROPFIND', `${home}${name}/`, body, { depth: 1 });
      expect(listing.status, name).to.equal(207);
    }
  });

  it('gives the book a CTag and an ETag', async () => {
    const { root } = await books.program.list();
    for (const name of ['getctag', 'getetag']) expect(textOf(root, name), name).to.match(/\w/);
  });

  it('reports a wrong password as one, over CardDAV and LDAP', async () => {
    const stranger = new Caller(server.url, ann.address, 'wrong');
    expect((await new CardDavBook(davMail.cardDavUrl, stranger).list()).status).to.equal(401);
    expect((await ldapSearch('(cn=*)', 'wrong')).status).to.equal(LDAP_INVALID_CREDENTIALS);
  });

  it('keeps both a pager and a number of no type, in a new card and in an edit', async () => {
    const { program, server } = books;
    async function numbersAfterSaving(...lines) {
      const card = cardIn('3.0', 'UID:paged', 'FN:Ada King', 'N:King;Ada', ...lines);
      const { status, text } = await program.send('PUT', `${program.path}paged.vcf`, card);
      expect(status, text).to.be.within(200, 299);
      const [{ ItemId }] = (await server.ews.find()).RootFolder.Items.Contact;
      const { MimeContent } = await server.ews.get(ItemId, { BaseShape: 'IdOnly', IncludeMimeContent: true });
      const numbers = atob(MimeContent.$value).match(/^TEL.*/gm);
      return numbers.map((line) => line.replace(/;X-UCS-FIELD=\w+/, ''));
    }
    const [pager, untyped] = ['TEL;TYPE=PAGER:111', 'TEL:222'];
    expect(await numbersAfterSaving(pager, untyped)).to.deep.equal([pager, untyped]);
    expect(await numbersAfterSaving(pager, 'TEL:333')).to.deep.equal([pager, untyped, 'TEL:333']);
    expect(await numbersAfterSaving('TEL:444')).to.include('TEL;TYPE=PAGER:444');
    await server.empty();
  });

  describe('finds over LDAP', () => {
    const RENE = ['mail: rene@example.com', 'title: Pilot'];
    const ADA = ['mail: ada@partner.example', 'title: Countess'];
    before(() =>
      books.server.ews.add({
        DisplayName: 'Ada King',
        Surname: 'King',
        JobTitle: 'Countess',
        EmailAddresses: entries({ EmailAddress1: 'ada@partner.example' }),
      }),
    );
    after(() => books.server.empty());

    for (const [title, filter, expected] of [
      ['a colleague by name, and not a namesake in another tenant', '(cn=Ren*)', RENE],
      ['a colleague by the start of an address', '(mail=rene*)', RENE],
      ['a contact by name', '(|(cn=kin*)(sn=kin*)(mail=kin*))', ADA],
      ['a contact by address', '(mail=ada@partner.example)', ADA],
      ['nobody by an unknown name', '(cn=Nobody*)', []],
    ]) {
      it(title, async () => {
        const { status, stdout, stderr } = await ldapSearch(filter);
        expect(status, stderr).to.equal(0);
        expect(stdout.match(/^(mail|title):.*/gm) ?? []).to.have.members(expected);
      });
    }
  });

  describeEverydayJobs(books, { identifyPhoto: widthOf });
});
