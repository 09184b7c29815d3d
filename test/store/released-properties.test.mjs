// released/schema-8-properties.json holds the rows that commit 1e41f03 stored for contacts with MAPI properties apart
// from their fields. Apart, Both and Gained came over EWS. One import added Imported, Twice and Edited, and a second
// gave Twice and Gained more fields. Its only token is `test-token`.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { startServer } from '../../dist/index.js';
import {
  AddressBookClient,
  changesIn,
  compared,
  inSet,
  propertyValuesOf,
  setProperty,
  tagged,
  withProperties,
} from '../support/book.mjs';
import { scratchFolder, ucsOk } from '../support/command.mjs';
import { useStatements } from '../support/statements.mjs';
import { engine, newStore } from '../support/stores.mjs';

const released = JSON.parse(readFileSync(new URL('released/schema-8-properties.json', import.meta.url), 'utf8'));
const { ids } = released;
const ANN = 'ann@example.com';
const literal = (value) => (typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : String(value));
const superseded = (name) => inSet('PublicStrings', `Superseded ${name}`);

describe('a store of schema 8 with MAPI properties apart from their fields', () => {
  const statements = useStatements();
  let db;
  let server;
  async function open() {
    server = await startServer({ db });
    return new AddressBookClient({ url: server.url, address: ANN }, { password: undefined, token: 'test-token' });
  }
  beforeEach(async () => {
    const inserts = Object.entries(released.tables).flatMap(([table, { columns, rows }]) =>
      rows.map((row) => `INSERT INTO ${table} (${columns}) VALUES (${row.map(literal)});`),
    );
    await engine.sql((db = await newStore()), engine.schemaScript(8) + inserts.join(''));
  });
  afterEach(() => server.close());

  it('moves each into its field, and keeps ChangeKeys and sync states', async () => {
    const book = await open();
    expect(await book.get(ids.apart)).to.deep.include({
      ItemId: ids.apart,
      Body: { $value: 'Met in Oslo', BodyType: 'Text' },
      Categories: { String: ['Red'] },
      Sensitivity: 'Private',
      PhoneticFirstName: 'Taro',
      PhysicalAddresses: { Entry: [{ Key: 'Home', City: 'Oslo', CountryOrRegion: 'Norway' }] },
    });
    expect(changesIn(await book.sync(released.syncState))).to.deep.equal([]);
    const change = (tag) =>
      book.update(ids.apartBeforeCountry, { SetItemField: [setProperty(tagged(tag), 'new')] }, 'AutoResolve');
    expect((await change('0x3a5a')).ResponseCode).to.equal('ErrorIrresolvableConflict');
    expect((await change('0x3a59')).ResponseCode).to.equal('NoError');
  });

  it('keeps both values where they differ, in the export too', async () => {
    const book = await open();
    const both = await book.get(
      ids.both,
      withProperties(...['Body', 'HomeCity', 'HomeState', 'HomeStreet'].map(superseded)),
    );
    expect(both).to.deep.include({
      Body: { $value: 'By field', BodyType: 'Text' },
      Categories: { String: ['Red', 'Blue', 'Green'] },
      PhysicalAddresses: { Entry: [{ Key: 'Home', City: 'Bern', State: 'BE' }] },
    });
    expect(propertyValuesOf(both)).to.deep.equal(['By property', 'Basel', 'x'.repeat(257)]);
    const exported = await ucsOk(['export', '--mailbox', ANN, '--db', db, '--format', 'vcard']);
    expect(exported.replaceAll('\r\n ', '')).to.include('By property').and.include('By field');
  });

  it('finds its contacts and users by the new keys', async () => {
    const book = await open();
    expect([await book.people('4255550100'), await book.people('taro')]).to.deep.equal([['Apart'], ['Apart']]);
    expect(await book.people('020 7946 0018', 'directory')).to.deep.equal(['Bob']);
    const IsEqualTo = compared({ ExtendedFieldURI: tagged('0x10f3') }, 'apart.EML');
    expect(await book.names({ Restriction: { IsEqualTo } })).to.deep.equal(['Apart']);
    await ucsOk(['check', '--db', db]);
  });

  it('rolls back its imports, but for what the user has edited', async () => {
    const book = await open();
    const [edited] = (await book.find({ QueryString: 'edited' })).RootFolder.Items.Contact;
    await book.update(edited.ItemId, { SetItemField: [setProperty(tagged('0x3a59'), 'Linz')] });
    await ucsOk(['migration', 'rollback', ANN, '--db', db]);
    expect(await book.names()).to.deep.equal(['Apart', 'Both', 'Edited', 'Gained']);
    const gained = await book.get(
      ids.gained,
      withProperties(tagged('0x3a59'), tagged('0x1000'), superseded('HomeCity')),
    );
    expect(propertyValuesOf(gained)).to.deep.equal(['Own city']);
    expect(gained.PhysicalAddresses).to.deep.equal({ Entry: [{ Key: 'Home', City: 'Own city' }] });
  });

  it('is upgraded once when several processes open it together, and then costs no write', async () => {
    await Promise.all([1, 2, 3].map(() => ucsOk(['user', 'list', '--db', db])));
    const run = await statements.during(open);
    expect(run.filter((statement) => statement.includes('pending_upgrades'))).to.have.length(1);
    expect(await engine.sql(db, "SELECT version FROM receipts WHERE receipt LIKE '%aliasMerges%'")).to.have.length(1);
  });

  it('upgrades more contacts than one commit takes', async () => {
    const { columns, rows } = released.tables.contacts;
    const quick = {
      id: "'copy' || n",
      in_book: 0,
      im_key: "'sip:' || n || '@example.org'",
      im_address: "'sip:' || n || '@example.org'",
    };
    await engine.sql(
      db,
      `WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < 600)
       INSERT INTO contacts (${columns}) SELECT ${columns.map((column) => quick[column] ?? column)}
       FROM contacts, numbers WHERE name = 'Apart'`,
    );
    await open();
    const count = async (text) => (await engine.sql(db, `SELECT id FROM contacts WHERE card LIKE '%${text}%'`)).length;
    expect([await count('tag:#14937'), await count('"HomeCity"')]).to.deep.equal([0, rows.length + 600]);
  });

  it('merges the properties in an export of that release', async () => {
    const book = await open();
    const file = join(scratchFolder(), 'old.vcf');
    const lines = [
      'BEGIN:VCARD',
      'VERSION:3.0',
      'FN:Old',
      'X-UCS-OTHER-FIELDS:{"x:String:tag:#4096":"A note"}',
      'END:VCARD',
    ];
    writeFileSync(file, lines.join('\r\n'));
    await ucsOk(['import', file, '--mailbox', ANN, '--db', db]);
    expect(await book.names({ QueryString: 'notes:note name:old' })).to.deep.equal(['Old']);
  });
});
