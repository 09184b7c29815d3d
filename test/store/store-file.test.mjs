import { copyFileSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import { expect } from 'chai';
import { startServer } from '../../dist/index.js';
import { AddressBookClient, pageAt } from '../support/book.mjs';
import { Caller, PASSWORD } from '../support/caller.mjs';
import { scratchFolder, ucs, ucsOk } from '../support/command.mjs';
import { contentsOf as rowsOf } from '../support/contents.mjs';
import { migrationsAfter, SCHEMA_VERSION, SQLITE_DIALECT } from '../support/internals.mjs';
import { ConsoleClient } from '../support/console-client.mjs';
import { inSchema } from '../support/stores.mjs';
import { startWorld, useWorld } from '../support/world.mjs';
import { ANN, operatorOf } from '../support/transfers.mjs';
import { roster, statesIn } from '../core/transfer/xmpp-roster.mjs';

function withDatabase(path, work) {
  const database = new Database(path);
  try {
    return work(database);
  } finally {
    database.close();
  }
}

/** SQLite's shared-memory file is only an index, which any reader rebuilds. */
const contentsOf = (folder) =>
  readdirSync(folder)
    .filter((name) => !name.endsWith('-shm'))
    .map((name) => [name, readFileSync(join(folder, name))]);

describe('the store file @slow', () => {
  let db;
  beforeEach(() => (db = join(scratchFolder(), 'ucs.db')));

  const NOT_OURS = /is not a unified-contact-store database/;
  const REFUSED = {
    'a text file': [NOT_OURS, () => writeFileSync(db, 'Dear diary\n'.repeat(100))],
    'a file of one byte': [NOT_OURS, () => writeFileSync(db, 'x')],
    "another program's database": [
      NOT_OURS,
      () => withDatabase(db, (other) => other.exec('CREATE TABLE notes (text)')),
    ],
    "another program's database with a log": [
      NOT_OURS,
      () => {
        const source = join(scratchFolder(), 'other.db');
        withDatabase(source, (other) => {
          other.exec('PRAGMA journal_mode = WAL; CREATE TABLE notes (text)');
          for (const suffix of ['', '-wal']) copyFileSync(source + suffix, db + suffix);
        });
      },
    ],
    'a store from a newer release': [
      /newer release/,
      async () => {
        await ucsOk(['user', 'add', 'ann@example.com', '--db', db]);
        withDatabase(db, (store) => store.pragma('user_version = 9999'));
      },
    ],
  };
  for (const [name, [cause, make]] of Object.entries(REFUSED)) {
    it(`refuses ${name}, untouched`, async () => {
      await make();
      const before = contentsOf(dirname(db));
      for (const command of [
        ['serve', '--port', '0'],
        ['user', 'add', 'bob@example.com'],
      ]) {
        const { status, stderr } = await ucs([...command, '--db', db]);
        expect([status, cause.test(stderr)], stderr).to.deep.equal([1, true]);
      }
      expect(contentsOf(dirname(db))).to.deep.equal(before);
    });
  }

  it('is created once by commands that race, for its owner alone', async () => {
    await Promise.all(['a', 'b', 'c', 'd'].map((user) => ucsOk(['user', 'add', `${user}@example.com`, '--db', db])));
    expect(JSON.parse(await ucsOk(['user', 'list', '--json', '--db', db]))).to.have.length(4);
    expect(statSync(db).mode & 0o777).to.equal(0o600);
  });

  it('is not created by a command that only reads', async () => {
    expect((await ucs(['user', 'list', '--db', db])).stderr).to.include('There is no store');
    expect(readdirSync(dirname(db))).to.deep.equal([]);
  });

  it('is migrated from each earlier schema, with what it held', async () => {
    await ucsOk(['user', 'add', 'ann@example.com', '--db', db]);
    await ucsOk(['token', 'create', 'ann@example.com', '--db', db]);
    const shown = (path) =>
      Promise.all(
        [['list', 'ann@example.com'], ['token', 'list'], ['check']].map((args) => ucsOk([...args, '--db', path])),
      );
    for (let version = 1; version < SCHEMA_VERSION; version++) {
      expect(await shown(inSchema(version, db))).to.deep.equal(await shown(db));
    }
  });

  it('keeps its change log and receipts when they leave their clustered tables', async () => {
    const [mailbox, file] = ['ann@example.com', join(scratchFolder(), 'people.vcf')];
    const vCard = (n) => `BEGIN:VCARD\r\nVERSION:3.0\r\nFN:User ${n}\r\nIMPP:sip:u${n}@example.org\r\nEND:VCARD\r\n`;
    writeFileSync(file, Array.from({ length: 90 }, (_, n) => vCard(n)).join(''));
    await ucsOk(['user', 'add', mailbox, '--db', db]);
    await ucsOk(['import', file, '--mailbox', mailbox, '--db', db]);
    const [older, rows] = [inSchema(7, db), await rowsOf(db)];
    expect([rows.changes.length > 1, rows.receipts.length, rows.contacts.length]).to.deep.equal([true, 1, 90]);
    // A migration starts the history at the present version, and gives the directory its first versions.
    const lists = rows.lists.map((row) => row.replace('"history_start":1', '"history_start":2'));
    const migrated = await rowsOf(older);
    const { directory_versions, entry_versions } = migrated;
    expect(migrated).to.deep.equal({ ...rows, lists, directory_versions, entry_versions });
    const tables = withDatabase(older, (store) => store.pragma('table_list'));
    const clustered = tables.filter(({ wr }) => wr).map(({ name }) => name);
    expect(clustered.filter((name) => /changes|receipts|contacts/.test(name))).to.deep.equal(['contacts']);

    await ucsOk(['migration', 'rollback', mailbox, '--db', older]);
    expect((await rowsOf(older)).contacts).to.deep.equal([]);
    await ucsOk(['check', '--db', older]);
  });

  it('grants no presence from schema 8, which kept no XMPP subscription, until the roster is imported again', async () => {
    const states = { 'a@x.example': 'none', 'b@x.example': 'to', 'c@x.example': 'from', 'd@x.example': 'both' };
    await (await operatorOf(db)).import(roster(states));
    const [upgraded, rolledBack] = [await operatorOf(inSchema(8, db)), await operatorOf(inSchema(8, db))];
    const exported = async () => statesIn(await upgraded.export('xep0227'));
    expect(Object.values(await exported())).to.deep.equal(['none', 'none ask', 'none', 'none ask']);
    await upgraded.import(roster(states));
    expect(await exported()).to.deep.equal(states);
    await rolledBack.ok(['migration', 'rollback', ANN]);
    expect(await rolledBack.people()).to.deep.equal([]);
  });

  it('makes the users and lists of schema 4 searchable, also more than one step of them', async () => {
    const many = Array.from({ length: 600 }, (_, n) => ({ address: `user${n}@example.com` }));
    const current = await startServer({
      db,
      cheapPasswords: true,
      users: [
        { address: 'Ann@example.com', name: 'Ann Léger', password: PASSWORD },
        { address: 'zoe@other.example', name: 'Zoe Léger' },
        ...many,
      ],
      distributionLists: [{ address: 'Sales@example.com', name: 'Vertrieb', members: ['ann@example.com'] }],
    });
    await current.close();
    const older = inSchema(4, db);
    const server = await startServer({ db: older });
    try {
      const book = new AddressBookClient({ url: server.url, address: 'ann@example.com' });
      expect(await book.people('leger', 'directory')).to.deep.equal(['Ann Léger']);
      expect(await book.people('sales', 'directory')).to.deep.equal(['Vertrieb']);
      const all = { IndexedPageItemView: pageAt(0, 1000) };
      expect(await book.people('user', 'directory', all)).to.have.members(many.map(({ address }) => address));
      const { DLExpansion } = await book.first('ExpandDL', { Mailbox: { Name: 'Vertrieb' } });
      expect(DLExpansion.Mailbox.map(({ Name }) => Name)).to.deep.equal(['Ann Léger']);
    } finally {
      await server.close();
    }
    await ucsOk(['check', '--db', older]);
  });

  it('from before the console takes a sign-in, and keeps calls', async () => {
    await (await startWorld({ db })).server.close();
    const sessionless = migrationsAfter(0, SQLITE_DIALECT, '').findIndex((script) => script.includes('TABLE sessions'));
    const server = await startServer({ db: inSchema(sessionless, db) });
    try {
      await new Caller(server.url, 'ann@example.com').list();
      expect(await (await ConsoleClient.signedIn(server.url)).ok('calls')).to.have.length(1);
    } finally {
      await server.close();
    }
  });

  it('holds no password or token', async () => {
    await ucsOk(['user', 'add', 'ann@example.com', '--password-stdin', '--db', db], { input: 'correct horse' });
    const token = await ucsOk(['token', 'create', 'ann@example.com', '--db', db]);
    expect(readFileSync(db, 'latin1'))
      .to.include('scrypt$15$')
      .and.not.include('correct horse')
      .and.not.include(token.trim().split('.')[2]);
  });

  describe('under a server', () => {
    const world = useWorld(() => ({ db }));
    const changeLog = () =>
      withDatabase(db, (store) =>
        store
          .prepare(
            "SELECT version, stamp, items FROM changes JOIN mailboxes ON id = mailbox_id WHERE address LIKE 'ann@%' ORDER BY version",
          )
          .all(),
      );

    it('logs one version for each change, and none for a call that changes nothing or is refused', async () => {
      const ContactId = await world.ann.addContact('bob@example.com');
      await world.ann.addContact('sip:bob@example.com');
      await world.ann.succeed('UntagImContact', { ContactId });
      await world.ann.call('AddImGroup', { DisplayName: 'Tagged' });
      await world.ann.succeed('RemoveContactFromImList', { ContactId });
      const log = changeLog();
      expect(
        log.map(({ version, items }) => [
          version,
          ...JSON.parse(items).map(([kind, action, , key]) => `${action} ${kind} ${key}`),
        ]),
      ).to.deep.equal([
        [1, 'added group 1', 'added group 2', 'added group 3'],
        [2, 'added contact bob@example.com', 'regrouped group 1'],
        [3, 'regrouped group 1', 'removed contact bob@example.com'],
      ]);
      expect(new Set(log.map(({ stamp }) => stamp)).size).to.equal(3);
    });

    it('undoes a change that fails half-way, and tells the caller only an id', async () => {
      withDatabase(db, (store) =>
        store.exec("CREATE TRIGGER fail BEFORE INSERT ON changes BEGIN SELECT RAISE(ABORT, 'private cause'); END"),
      );
      const before = await world.ann.list();
      const reply = await world.ann.call('AddNewImContactToGroup', { ImAddress: 'bob@example.com' });
      expect(reply.outcome).to.equal('500 ErrorInternalServerError');
      expect(reply.text)
        .to.match(/the id [\da-f-]{36}/)
        .and.not.include('private cause');
      expect(await world.ann.list()).to.deep.equal(before);
    });

    it('goes on reading while another process holds the write lock, and writes once it is free', async () => {
      const other = new Database(db).exec('BEGIN IMMEDIATE');
      const adding = world.ann.addContact('bob@example.com');
      expect(await world.bob.addresses()).to.deep.equal([]);
      other.close();
      await adding;
      expect(await world.ann.addresses()).to.deep.equal(['bob@example.com']);
    });
  });
});
