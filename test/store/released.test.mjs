// released/schema-8.json holds the rows that commit 1e41f03 stored for one mailbox, the sync states, watermarks and
// ChangeKeys that it gave out, and what it then answered to each. Its only token is `test-token`.
import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { startServer } from '../../dist/index.js';
import { AddressBookClient, changesIn, eventsIn, WHOLE } from '../support/book.mjs';
import { ucsOk } from '../support/command.mjs';
import { engine, newStore } from '../support/stores.mjs';

const released = JSON.parse(readFileSync(new URL('released/schema-8.json', import.meta.url), 'utf8'));
const literal = (value) => (typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : String(value));

describe('a store of schema 8', () => {
  let db;
  let server;
  let book;
  before(async () => {
    const inserts = Object.entries(released.tables).flatMap(([table, { columns, rows }]) =>
      rows.map((row) => `INSERT INTO ${table} (${columns}) VALUES (${row.map(literal)});`),
    );
    await engine.sql((db = await newStore()), engine.schemaScript(8) + inserts.join(''));
    server = await startServer({ db });
    book = new AddressBookClient(
      { url: server.url, address: 'ann@example.com' },
      { password: undefined, token: 'test-token' },
    );
  });
  after(() => server.close());

  for (const size of [512, 1]) {
    it(`gives the same changes for each of its sync states, in pages of ${size}`, async () => {
      for (const { folder, state, changes } of released.syncs) {
        const found = [];
        for (let page = { SyncState: state }; !page.IncludesLastItemInRange;) {
          page = await book.sync(page.SyncState, size, folder);
          found.push(...changesIn(page).map(([action, { ItemId }]) => `${action} ${ItemId.Id}`));
        }
        expect(found.sort(), folder).to.deep.equal(changes);
      }
    });
  }

  it('gives the same events for each of its watermarks', async () => {
    const { SubscriptionId } = await book.subscribe();
    for (const { watermark, events } of released.events) {
      const { Notification } = await book.first('GetEvents', { SubscriptionId, Watermark: watermark });
      const found = eventsIn(Notification).map(([type, { ItemId }]) => `${type} ${ItemId.Id}`);
      expect(found.sort()).to.deep.equal(events);
    }
  });

  it('takes no change from a server of that release that is still running', async () => {
    const insert = 'INSERT INTO changes (mailbox_id, version, stamp, changed_at, items)';
    const error = await engine.sql(db, `${insert} SELECT mailbox_id, 999, stamp, 0, '[]' FROM lists`).catch(String);
    expect(error).to.include('changed_at');
  });

  it('keeps its address book as Contacts, and tells a client of the folders that it lacks', async () => {
    expect(await book.people('i')).to.deep.equal(['Ida']);
    const [version, stamp] = atob(released.syncs[0].state).split('|').slice(1);
    const SyncState = btoa(`folders|msgfolderroot|${version}|${stamp}`);
    const { Changes } = await book.first('SyncFolderHierarchy', { FolderShape: WHOLE, SyncState });
    const folders = (changes) => changes.map((change) => Object.values(change)[0]);
    expect(folders(Changes.Create).map(({ DisplayName }) => DisplayName)).to.include.members([
      'Deleted Items',
      'Inbox',
    ]);
    expect(folders(Changes.Update)[0]).to.include({ DisplayName: 'Contacts', TotalCount: 7 });
  });

  it('resolves updates by its ChangeKeys', async () => {
    const { beforeJobTitle, beforeDepartment } = released.changeKeys;
    const code = async (id, field) => (await book.set(id, field, 'new', 'AutoResolve')).ResponseCode;
    expect(await code(beforeJobTitle, 'JobTitle')).to.equal('ErrorIrresolvableConflict');
    expect(await code(beforeDepartment, 'Department')).to.equal('ErrorIrresolvableConflict');
    expect(await code(beforeDepartment, 'JobTitle')).to.equal('NoError');
    expect(await code(beforeJobTitle, 'Manager')).to.equal('NoError');
    await ucsOk(['check', '--db', db]);
  });
});
