// Real CardDAV clients, with an application password each. What they do is checked over EWS.
import { join } from 'node:path';
import { expect } from 'chai';
import { AddressBookClient } from '../support/book.mjs';
import { PASSWORD } from '../support/caller.mjs';
import { CardFiles, linesOf } from '../support/card-files.mjs';
import { ROOT, ucsOk } from '../support/command.mjs';
import { eventually } from '../support/eventually.mjs';
import { POSTGRES, switchToPostgres, switchToSqlite } from '../support/postgres.mjs';
import { newStore } from '../support/stores.mjs';
import { needs, program, PYTHON, pythonModule, succeed } from '../support/tools.mjs';
import { cardIn } from '../support/vcards.mjs';
import { useWorld } from '../support/world.mjs';
import { ServerBook } from './everyday-jobs.mjs';
import { EVOLUTION, startEvolution } from './evolution.mjs';
import { squarePng } from './pictures.mjs';
import { startVdirsyncer } from './vdirsyncer.mjs';

const PHOTO = squarePng(8);
/** What no EWS field holds. */
const CARD_ONLY = [
  'item1.URL;type=pref:https://x.example/a,b',
  'item1.X-ABLabel:Boat club',
  'item2.X-ABRELATEDNAMES:Kim',
  'item2.X-ABLabel:_$!<Sister>!$_',
  'X-SOCIALPROFILE;type=mastodon:https://x.example/@zoe',
  'GEO:50.6;5.5',
];
/** In the manner of an iPhone. */
const LINES = [
  'UID:5f1c7a52-zoe',
  'N:Doe;Zoë;;Dr.;',
  'FN:Zoë Doe',
  'NICKNAME:Zo,Z',
  'ORG:R&D <Labs>;Optics;Lenses',
  'TITLE:Engineer',
  'TEL;type=CELL;type=VOICE;type=pref:+1 555 0100',
  'item3.TEL:+1 555 0101',
  'item3.X-ABLabel:Boat',
  ...[1, 2, 3, 4].map((n) => `EMAIL;type=INTERNET;type=WORK:zoe${n}@partner.example`),
  'ADR;type=HOME:PO 7;Flat 2;1 Rue Haute;Liège;;4000;Belgium',
  'BDAY;X-APPLE-OMIT-YEAR=1604:1604-02-29',
  'NOTE:Met in Liège\\nLikes tea\\, not coffee',
  'CATEGORIES:Friends,Work',
  `PHOTO;ENCODING=b;TYPE=PNG:${PHOTO}`,
  ...CARD_ONLY,
];
const CARD = cardIn('3.0', ...LINES);
const ZOE = {
  name: 'Zoë Doe',
  title: 'Engineer',
  email: 'zoe1@partner.example',
  phone: '+1 555 0100',
  note: 'Met in Liège\nLikes tea, not coffee',
  categories: ['Friends', 'Work'],
  photo: PHOTO,
};
const linesWith = (...changes) => LINES.map((line) => changes.reduce((text, change) => text.replace(...change), line));

function describeClients() {
  let db, server, files;
  const world = useWorld(async () => ({ db: (db = await newStore()) }));
  beforeEach(() => ([server, files] = [new ServerBook(world.ann), new CardFiles(world.ann)]));

  async function deviceAccount() {
    const { url, address } = world.ann;
    return { url, address, password: (await ucsOk(['app-password', 'create', address, '--db', db])).trim() };
  }

  describe('vdirsyncer', () => {
    needs(program('vdirsyncer'));

    it('finds every book, and syncs new, changed and deleted cards both ways', async () => {
      await world.ann.addContact('sip:quick@partner.example', 'Quick');
      const bob = new AddressBookClient(world.bob);
      const team = await bob.addBook('Team');
      await bob.addTo(team, { DisplayName: 'Shared' });
      await bob.share(team, { [world.ann.address]: 'Reviewer' });
      const [ada] = await server.ews.add({ DisplayName: 'Ada King', Mileage: '12 km' });
      const client = await startVdirsyncer(await deviceAccount());
      const fileOf = (name) => Object.entries(client.cards()).find(([, card]) => card.includes(`FN:${name}`));
      const namesIn = (book) =>
        Object.values(client.cards(book))
          .map((card) => /^FN:(.*)/m.exec(card)[1])
          .sort();

      client.write('zoe.vcf', CARD);
      await client.sync();
      expect(client.books().map(namesIn)).to.have.deep.members([
        ['Ada King', 'Zoë Doe'],
        ['Shared'],
        ['Quick'],
        ['ann@example.com', 'bob@example.com', 'bridge@example.com'],
      ]);
      expect(await server.read()).to.deep.include(ZOE);

      const zoe = (await server.ids()).find(({ Id }) => Id !== ada.Id);
      const [adasFile, adasCard] = fileOf('Ada King');
      await server.ews.set(zoe, 'JobTitle', 'Pilot');
      client.write(adasFile, adasCard.replace('END:VCARD', 'TITLE:Countess\r\n$&'));
      await client.sync();
      expect(linesOf(fileOf('Zoë Doe')[1])).to.deep.equal(linesWith(['Engineer', 'Pilot']));
      expect(await server.ews.get(ada)).to.include({ JobTitle: 'Countess', Mileage: '12 km' });

      await server.ews.add({ DisplayName: 'Kim Lee' });
      await server.ews.delete(zoe);
      client.remove(adasFile);
      await client.sync();
      expect([namesIn(), await server.ews.names()]).to.deep.equal([['Kim Lee'], ['Kim Lee']]);
      expect(await server.ews.names({}, 'deleteditems')).to.deep.equal(['Ada King']);
    });
  });

  describe('Evolution', () => {
    needs(...EVOLUTION);
    let evolution;
    afterEach(() => evolution?.stop());

    it('finds the books, and edits, creates and deletes cards', async () => {
      await files.put('zoe.vcf', CARD);
      const [zoe] = await server.ids();
      await server.ews.set(zoe, 'Mileage', '12 km');
      evolution = await startEvolution(await deviceAccount(), 'CardDAV');
      await eventually(evolution.books, ['Contacts', 'Directory', 'Quick Contacts']);
      const book = evolution.book('Contacts');
      await eventually(book.read, [ZOE]);

      const changes = { title: 'Director', note: 'Likes coffee', photo: squarePng(16) };
      await book.edit(ZOE.name, changes);
      expect(await server.read()).to.deep.equal([{ ...ZOE, ...changes }]);
      expect(await server.ews.get(zoe)).to.include({ Mileage: '12 km', Department: 'Optics, Lenses' });
      // Evolution respells what it keeps.
      const respelled = (line) => line.toLowerCase().replace(/["\\]/g, '');
      expect(linesOf(await files.get('zoe.vcf')).map(respelled)).to.include.members(CARD_ONLY.map(respelled));

      await server.ews.set(zoe, 'JobTitle', 'Pilot');
      await eventually(book.read, [{ ...ZOE, ...changes, title: 'Pilot' }]);
      await book.create({ ...ZOE, name: 'Ada King' });
      await book.remove(ZOE.name);
      expect(await server.read()).to.deep.equal([{ ...ZOE, name: 'Ada King' }]);
    });
  });

  describe('exchangelib', () => {
    needs(pythonModule('exchangelib'));

    async function exchangelib(...step) {
      const args = [join(ROOT, 'test/interop/exchangelib_edits.py'), world.url, world.ann.address, PASSWORD, ...step];
      return JSON.parse((await succeed(PYTHON, args, { env: { no_proxy: '127.0.0.1' } })).stdout);
    }

    it('edits a card, of which only those lines change', async () => {
      await files.put('zoe.vcf', CARD);
      expect((await exchangelib('edit', 'Pilot', '+1 555 0199')).photos).to.deep.equal([PHOTO]);
      expect(linesOf(await files.get('zoe.vcf'))).to.deep.equal(linesWith(['Engineer', 'Pilot'], ['0100', '0199']));
    });

    it('makes a contact, of which an edit over CardDAV changes only that field', async () => {
      const created = await exchangelib('create', PHOTO);
      expect(created).to.deep.include({ badge: 42, mileage: '12 km', photos: [PHOTO] });
      const GroupId = await world.ann.addGroup('Team');
      await world.ann.succeed('AddImContactToGroup', { ContactId: created.id, GroupId });
      const [name] = await files.names();
      for (const [version, from, to] of [
        ['3.0', 'Engineer', 'Pilot'],
        ['4.0', 'Pilot', 'Director'],
      ])
        await files.put(name, (await files.get(name, version)).replace(`TITLE:${from}`, `TITLE:${to}`));
      expect(await exchangelib('read')).to.deep.equal({ ...created, job_title: 'Director' });
      expect((await world.ann.list()).groups.find(({ id }) => id === GroupId).members).to.deep.equal([created.id]);
    });
  });
}

describe('CardDAV on SQLite', describeClients);

describe('CardDAV on PostgreSQL', () => {
  needs(POSTGRES);
  before(switchToPostgres);
  after(switchToSqlite);
  describeClients();
});
