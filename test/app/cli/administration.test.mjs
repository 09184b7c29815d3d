import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { startServer } from '../../../dist/index.js';
import { AddressBookClient } from '../../support/book.mjs';
import { Caller, PASSWORD, send, textOf } from '../../support/caller.mjs';
import { scratchFolder, ucs, ucsOk } from '../../support/command.mjs';
import { envelope, impersonation } from '../../support/envelope.mjs';
import { newStore } from '../../support/stores.mjs';

describe('administration, while a server runs @slow', () => {
  let env;
  let server;
  let ann;
  beforeEach(async () => {
    env = { UCS_DB: await newStore() };
    server = await startServer({ db: env.UCS_DB, users: [{ address: 'ann@example.com', password: PASSWORD }] });
    ann = new Caller(server.url, 'ann@example.com');
  });
  afterEach(() => server.close());

  const ok = (line, input) => ucsOk(line.split(' '), { env, input });
  const json = async (line) => JSON.parse(await ok(`${line} --json`));
  const statusOf = async (caller) => (await caller.call('GetImItemList')).status;
  async function expectFailure(line, exitCode, cause, input) {
    const { status, stdout, stderr } = await ucs(line.split(' '), { env, input });
    expect(stderr).to.match(cause);
    expect([status, stdout]).to.deep.equal([exitCode, '']);
  }

  describe('ucs user', () => {
    it('adds a user, and a tenant for a new domain', async () => {
      const { password, ...user } = await json('user add Zoe@Other.example --name Zoe --admin --generate-password');
      expect(user).to.deep.equal({
        address: 'Zoe@Other.example',
        name: 'Zoe',
        tenant: 'other.example',
        hasPassword: true,
        impersonate: false,
        admin: true,
        disabled: false,
      });
      expect(await statusOf(new Caller(server.url, 'zoe@other.example', password))).to.equal(200);
      expect(await json('user list --tenant other.example')).to.deep.equal([user]);
    });

    it('ends a changed or removed password on the next call', async () => {
      expect(await statusOf(ann)).to.equal(200);
      await ok('user set ann@example.com --password-stdin', '\uFEFFnew: pässword \r\n');
      const renewed = new Caller(server.url, ann.address, 'new: pässword ');
      expect([await statusOf(ann), await statusOf(renewed)]).to.deep.equal([401, 200]);
      await ok('user set ann@example.com --no-password');
      expect(await statusOf(renewed)).to.equal(401);
    });

    it('disables and enables a user, and changes nothing else', async () => {
      const before = await json('user set ann@example.com --name Ann --admin');
      await ok('user set ann@example.com --disable');
      expect(await statusOf(ann)).to.equal(401);
      expect(await json('user set ann@example.com --enable')).to.deep.equal(before);
      expect(await statusOf(ann)).to.equal(200);
    });

    it('fills in the directory by each flag of a profile, and changes only what is named', async () => {
      await ok(
        'user add cy@example.com --given-name Cyril --surname Young --company Acme --department Sales --title Buyer ' +
          '--office B12 --phone 100 --mobile 200 --home-phone 300',
      );
      await ok('user set cy@example.com --title Seller --department=');
      const { ResolutionSet } = await new AddressBookClient(ann).first('ResolveNames', {
        ReturnFullContactData: true,
        UnresolvedEntry: ['young'],
      });
      const [{ Contact }] = ResolutionSet.Resolution;
      expect(Contact)
        .to.include({
          GivenName: 'Cyril',
          Surname: 'Young',
          CompanyName: 'Acme',
          JobTitle: 'Seller',
          OfficeLocation: 'B12',
        })
        .and.not.have.property('Department');
      expect(Contact.PhoneNumbers.Entry.map(({ Key, $value }) => `${Key} ${$value}`)).to.deep.equal([
        'BusinessPhone 100',
        'MobilePhone 200',
        'HomePhone 300',
      ]);
      expect((await json('user list'))[1]).to.include({ givenName: 'Cyril', title: 'Seller', homePhone: '300' });
    });

    it('takes a photo of up to 512 KiB, and removes it', async () => {
      const file = join(scratchFolder(), 'photo.gif');
      const photo = () => ann.call('GetUserPhoto', { Email: 'cy@example.com', SizeRequested: 'HR48x48' });
      writeFileSync(file, 'GIF89a'.padEnd(2 ** 19 + 1));
      await expectFailure(`user add cy@example.com --photo ${file}`, 1, /larger than 512 KiB/);
      writeFileSync(file, 'GIF89a'.padEnd(2 ** 19));
      await ok(`user add cy@example.com --photo ${file}`);
      expect(atob(textOf((await photo()).root, 'PictureData'))).to.have.length(2 ** 19);
      await ok('user set cy@example.com --no-photo');
      expect((await photo()).code).to.equal('ErrorItemNotFound');
    });

    it('grants and takes away impersonation', async () => {
      await ok('user add bob@example.com');
      for (const [flag, code] of [
        ['--impersonate', 'NoError'],
        ['--no-impersonate', 'ErrorImpersonateUserDenied'],
      ]) {
        await ok(`user set ann@example.com ${flag}`);
        expect((await ann.call('GetImItemList', {}, impersonation('bob@example.com'))).code).to.equal(code);
      }
    });

    it('removes a user with the list, so that a namesake inherits nothing', async () => {
      const ContactId = await ann.addContact('bob@example.com');
      expect(await ok('user remove ann@example.com')).to.include('1 contact');
      expect(await statusOf(ann)).to.equal(401);
      await ok('user add ann@example.com --password-stdin', PASSWORD);
      expect(await ann.addresses()).to.deep.equal([]);
      expect((await ann.call('TagImContact', { ContactId })).code).to.equal('ErrorNonExistentMailbox');
    });

    it('names what is wrong', async () => {
      await expectFailure('user add ANN@example.com', 1, /already a user/);
      await expectFailure('user add ann', 1, /not an address/);
      await expectFailure('user add bob@new.example --name a\x07b', 1, /control character/);
      await expectFailure('user add bob@example.com --password-stdin', 2, /empty/, '\n');
      await expectFailure('user set nobody@example.com --admin', 1, /no user nobody@example.com/);
      await expectFailure('user set ann@example.com', 2, /something to change/);
      await expectFailure('user add', 2, /missing required argument/);
      expect(await json('tenant list')).to.have.length(1);
    });
  });

  describe('ucs token', () => {
    it('prints a token alone, lists it without its secret, and ends it on the next call', async () => {
      const printed = await ok('token create ann@example.com --name bridge');
      expect(printed).to.match(/^[\w-]+\.[\w-]+\.[\w-]+\n$/);
      const call = () =>
        send(server.url, {
          body: envelope('<m:GetImItemList/>'),
          headers: { authorization: `Bearer ${printed.trim()}` },
        });
      expect((await call()).status).to.equal(200);
      const [listed] = await json('token list ann@example.com');
      expect(listed).to.have.keys('id', 'address', 'name', 'created');
      await ok(`token revoke ${listed.id}`);
      expect((await call()).status).to.equal(401);
      await expectFailure(`token revoke ${printed.trim()}`, 1, /^error: There is no token with that id/);
    });
  });

  describe('ucs tenant', () => {
    it('holds the users of all its domains', async () => {
      await ok('tenant add Acme --domain a.example --domain B.example c.example --max-groups 5');
      await ok('user add cy@b.example');
      expect((await json('tenant list'))[0]).to.deep.equal({
        name: 'Acme',
        domains: ['a.example', 'b.example', 'c.example'],
        users: 1,
        historyDays: 30,
        historyMib: 256,
        maxContacts: 1000,
        maxGroups: 5,
        maxAddressBook: 50000,
        federation: false,
        listDirectory: true,
      });
      expect((await json('tenant set acme --remove-domain a.example')).domains).to.have.length(2);
      await expectFailure('tenant set Acme --remove-domain b.example', 1, /still in use, by cy@b.example/);
      await expectFailure('tenant add Rival --domain b.example', 1, /belongs to the tenant Acme/);
    });

    it('turns federation on and off, which holds from the next call', async () => {
      const request = envelope('<u:GetCategories><u:Publisher>cy@a.example</u:Publisher></u:GetCategories>');
      const annFindsCy = async () => (await ann.post(request)).text.includes('Exists="true"');
      await ok('tenant add Acme --domain a.example --federation');
      expect(await ok('tenant list')).to.match(/FEDERATION +DOMAINS\n.* on +a.example/);
      await ok('user add cy@a.example');
      expect(await annFindsCy()).to.equal(false);
      await ok('tenant set example.com --federation');
      await ok('tenant set Acme --max-groups 5');
      expect(await annFindsCy()).to.equal(true);
      expect((await json('tenant set Acme --no-federation')).federation).to.equal(false);
      expect(await annFindsCy()).to.equal(false);
    });

    it('is made for a new domain even if another has its name', async () => {
      await ok('tenant add new.example --domain old.example');
      expect((await json('user add cy@new.example')).tenant).to.equal('new.example-2');
    });

    it('sets limits that hold from the next call, and cut no list', async () => {
      await ann.addContact('bob@example.com');
      await ok('tenant set example.com --max-contacts 0');
      expect((await ann.call('AddNewImContactToGroup', { ImAddress: 'cy@example.com' })).code).to.equal(
        'ErrorImContactLimitReached',
      );
      expect(await ann.addresses()).to.deep.equal(['bob@example.com']);
      await expectFailure('tenant set example.com --max-contacts many', 2, /whole number/);
    });

    it("sets the address book's limit, which holds from the next call and cuts no book", async () => {
      const book = new AddressBookClient(ann);
      const create = async () =>
        (await book.first('CreateItem', { Items: { Contact: [{ Surname: 'Roy' }] } })).ResponseCode;
      expect((await json('tenant add Acme --domain a.example --max-address-book 7')).maxAddressBook).to.equal(7);
      await ok('tenant set example.com --max-address-book 1');
      expect([await create(), await create()]).to.deep.equal(['NoError', 'ErrorQuotaExceeded']);
      expect(await json('tenant set example.com --max-address-book 0')).to.include({
        maxAddressBook: 0,
        maxContacts: 1000,
      });
      expect(await book.names()).to.deep.equal(['Roy']);
      await expectFailure('tenant set example.com --max-address-book 1000001', 2, /whole number/);
    });

    it('is removed with its users only by force', async () => {
      await expectFailure('tenant remove example.com', 1, /--force/);
      await ok('tenant remove example.com --force');
      expect(await statusOf(ann)).to.equal(401);
    });
  });

  describe('ucs dl', () => {
    it('keeps lists that name distribution groups', async () => {
      await ok('dl add sales@example.com --name Sales ann@example.com ANN@example.com bob@example.com');
      await ok('dl set sales@example.com --name Vertrieb --add cy@example.org --remove bob@example.com');
      expect(await json('dl list')).to.deep.equal([
        { address: 'sales@example.com', name: 'Vertrieb', members: ['ann@example.com', 'cy@example.org'] },
      ]);
      expect(
        textOf(await ann.succeed('AddDistributionGroupToImList', { SmtpAddress: 'Sales@example.com' }), 'DisplayName'),
      ).to.equal('Vertrieb');
      expect((await json('dl set sales@example.com dee@example.com')).members).to.deep.equal(['dee@example.com']);
      await expectFailure('user add sales@example.com', 1, /already a distribution list/);
      await ok('dl remove sales@example.com');
      await expectFailure('dl add board@example.com nobody', 1, /not an address/);
      expect(await json('dl list')).to.deep.equal([]);
    });
  });

  describe('ucs list', () => {
    it('shows the list, with nothing that a terminal would obey', async () => {
      await ann.addContact('bob@example.com', 'Bob\n\u009b2J', await ann.addGroup('Team'));
      await ann.succeed('SetImListMigrationCompleted', { ImListMigrationCompleted: true });
      expect(await ok('list ann@example.com'))
        .to.include('Team (1)\n  Bob\\u000a\\u009b2J <bob@example.com>\n')
        .and.include('migration completed');
      expect((await json('list ann@example.com')).contacts[0].name).to.equal('Bob\n\u009b2J');
      await ann.succeed('SetImListMigrationCompleted', { ImListMigrationCompleted: ' 0 ' });
      expect((await json('list ann@example.com')).migrationState).to.equal('allowed');
    });
  });
});

describe('--help @slow', () => {
  async function expectExamples(path) {
    const help = await ucsOk([...path, '--help']);
    expect(help).to.match(new RegExp(`^Example:\n.*${['ucs', ...path].join(' ')}`, 'm'));
    const commands = [...(help.split('Commands:')[1]?.split('Example:')[0] ?? '').matchAll(/^ {2}(?!help)([\w-]+)/gm)];
    await Promise.all(commands.map(([, name]) => expectExamples([...path, name])));
  }

  it('shows an example for every command', () => expectExamples([]));
});
