import { spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { startServer } from '../../../dist/index.js';
import { AddressBookClient, entries, field, folders } from '../../support/book.mjs';
import { ucs, ucsOk } from '../../support/command.mjs';
import { contentsOf } from '../../support/contents.mjs';
import { until } from '../../support/load.mjs';
import { mailboxState } from '../../support/mailbox-state.mjs';
import { engine, newStore } from '../../support/stores.mjs';
import { useWorld } from '../../support/world.mjs';

const [ANN, BOB] = ['ann@example.com', 'bob@example.com'];
const DAY_MS = 86_400_000;
const FILES_HOLD_NAME = 'process.argv.slice(1).some((file) => /zyxwv/i.test(fs.readFileSync(file, "latin1")))';
const person = (DisplayName, more) => ({
  DisplayName,
  EmailAddresses: entries({ EmailAddress1: `${DisplayName}@example.org` }),
  ...more,
});

describe('the history @slow', () => {
  let db;
  let book;
  const world = useWorld(async () => ({ db: (db = await newStore()) }));
  beforeEach(() => (book = new AddressBookClient(world.ann)));

  const command = (...args) => ucsOk([...args, '--db', db]);
  const json = async (...args) => JSON.parse(await command(...args, '--json'));
  const restore = (time, ...more) => json('restore', ANN, '--to', time, ...more);
  const failure = async (...args) => (await ucs([...args, '--db', db])).stderr;
  async function now() {
    const time = new Date().toISOString();
    await sleep(2);
    return time;
  }
  const age = (days) =>
    engine.sql(
      db,
      `UPDATE history SET at = at - ${days * DAY_MS}; UPDATE changes SET logged_at = logged_at - ${days * DAY_MS}`,
    );

  it('shows what was replaced or deleted, by whom and through which protocol', async () => {
    const clients = await book.addBook('Clients');
    const [ada] = await book.addTo(clients, person('Ada', { JobTitle: 'Clerk' }));
    await book.share(clients, { [BOB]: 'Editor' });
    await new AddressBookClient(world.bob).set(ada, 'JobTitle', 'Pilot');
    await book.delete(ada, 'HardDelete');
    await command('book', 'remove', ANN, 'Clients');
    await world.ann.call('RemoveContactFromImList', { ContactId: await world.ann.addContact('cy@example.org') });
    const changes = await json('history', ANN);
    expect(
      changes.map(({ actor, protocol, operation, action, subject, detail }) => [
        actor,
        protocol,
        operation,
        action,
        subject,
        detail,
      ]),
    ).to.deep.equal([
      [ANN, 'SOAP', 'CreateItem', 'added', 'Ada (Ada@example.org)', ''],
      [BOB, 'SOAP', 'UpdateItem', 'changed', 'Ada (Ada@example.org)', 'JobTitle'],
      [ANN, 'SOAP', 'DeleteItem', 'deleted', 'Ada (Ada@example.org)', ''],
      ['operator', 'command line', 'ucs book remove', 'moved', 'the book Clients', 'to Deleted Items'],
      [ANN, 'SOAP', 'RemoveContactFromImList', 'deleted', 'cy@example.org', ''],
    ]);
    expect(changes.map(({ before }) => before?.JobTitle).slice(1, 3)).to.deep.equal(['Clerk', 'Pilot']);
    expect(await json('history', ANN, '--book', 'Clients', '--limit', '2')).to.deep.equal(changes.slice(2, 4));
    expect(await command('history', ANN)).to.match(
      /bob@example.com +SOAP: UpdateItem +Deleted Items\/Clients +changed Ada .*: JobTitle/,
    );
  });

  it('restores a mailbox after a sync gone wrong, and undoes that too', async () => {
    const ids = await book.add(person('Ada'), person('Bo'));
    await book.setPhoto(ids[0], 'face');
    await book.client.AddImContactToGroup({ ContactId: ids[0], GroupId: { Id: await world.ann.addGroup('Team') } });
    const [good, time] = [await mailboxState(book), await now()];
    await book.emptyBook('contacts', 'HardDelete');
    await book.add(person('Junk'));
    const bad = await mailboxState(book);
    expect(await command('restore', ANN, '--to', time, '--dry-run'))
      .to.include('2 contacts brought back')
      .and.include('1 contact removed');
    expect(await mailboxState(book)).to.deep.equal(bad);
    const { undoTime } = await restore(time);
    expect([await mailboxState(book), await book.photo(ids[0])]).to.deep.equal([good, 'face']);
    expect((await restore(time)).steps).to.deep.equal([]);
    await restore(undoTime);
    expect(await mailboxState(book)).to.deep.equal(bad);
  });

  it('restores one book, and leaves the other books and the IM list alone', async () => {
    const clients = await book.addBook('Clients');
    const [ada, bo, cy] = await book.addTo(clients, person('Ada'), person('Bo'), person('Cy'));
    const time = await now();
    await book.set(ada, 'JobTitle', 'Pilot');
    await book.delete(bo, 'MoveToDeletedItems');
    await book.transfer('MoveItem', cy, 'contacts');
    await book.renameBook(clients, 'Customers');
    await book.client.AddImContactToGroup({ ContactId: (await book.addTo(clients, person('Di')))[0] });
    const names = () =>
      Promise.all([clients, 'contacts', 'deleteditems', 'quickcontacts'].map((name) => book.names({}, name)));
    const { undoTime } = await restore(time, '--book', 'Customers');
    expect(await names()).to.deep.equal([['Ada', 'Bo', 'Cy'], ['Cy'], ['Di'], ['Di']]);
    expect(await book.get(ada)).not.to.have.property('JobTitle');
    await restore(undoTime, '--book', 'Clients');
    expect(await names()).to.deep.equal([['Ada', 'Di'], ['Cy'], ['Bo', 'Cy'], ['Di']]);
    await command('check');
  });

  for (const deleteType of ['HardDelete', 'MoveToDeletedItems']) {
    it(`brings back a book after ${deleteType}, with the books in it and without its grants`, async () => {
      const clients = await book.addBook('Clients');
      await book.addTo(await book.addBook('Europe', clients), person('Bo'));
      await book.addTo(clients, person('Ada'));
      await book.share(clients, { [BOB]: 'Reviewer' });
      const [before, time] = [await mailboxState(book), await now()];
      for (const scope of [['--book', 'Clients'], []]) {
        await book.deleteBook(clients, deleteType);
        await restore(time, ...scope);
        expect(await mailboxState(book)).to.deep.equal(before);
        expect((await new AddressBookClient(world.bob).find({}, clients)).ResponseCode).to.equal(
          'ErrorNonExistentMailbox',
        );
      }
    });
  }

  it('gives nobody presence again, and lifts no block', async () => {
    const { client } = book;
    await client.SetPrivacyMode({ Enabled: true });
    const friend = await world.ann.addContact(BOB);
    const time = await now();
    await world.ann.call('RemoveContactFromImList', { ContactId: friend });
    await client.AddNewImContactToContainer({ ImAddress: 'pest@example.org', ContainerId: 32000 });
    await restore(time);
    const members = (await client.GetContainers()).Container.flatMap(({ Id, Member = [] }) =>
      Member.flatMap(({ Value }) => (Value ? `${Id} ${Value}` : [])),
    );
    expect(members).to.deep.equal(['32000 pest@example.org']);
    expect((await client.GetImItemList()).ImItemList.Personas.Persona.map(({ ImAddress }) => ImAddress)).to.deep.equal([
      BOB,
    ]);
  });

  it('is kept for the days of its tenant, and a server purges the rest by itself', async () => {
    const [ada, bo] = await book.add(person('Ada'), person('Bo'));
    await book.delete(ada);
    await age(20);
    await book.delete(bo);
    await age(11);
    const other = await startServer({ db });
    await until(async () => (await engine.sql(db, 'SELECT id FROM history')).length === 1);
    await other.close();
    expect(await failure('restore', ANN, '--to', '32d')).to.include('does not reach back so far. It starts at');
    expect((await restore('30d', '--dry-run')).steps.map(({ name }) => name)).to.deep.equal(['Bo (Bo@example.org)']);
    expect(await json('tenant', 'set', 'example.com', '--history-days', '10')).to.include({ historyDays: 10 });
    expect(await json('history', ANN)).to.deep.equal([]);
  });

  it('stays within its size by dropping the photos of the book with the most, before any version', async () => {
    await command('tenant', 'set', 'example.com', '--history-mib', '1');
    const [[bo], [ada]] = [await book.add(person('Bo')), await book.addTo(await book.addBook('Team'), person('Ada'))];
    await book.setPhoto(bo, 'z'.repeat(100_000));
    const times = [await now()];
    await book.delete(bo, 'HardDelete');
    for (const letter of 'abcdef') {
      await book.setPhoto(ada, letter.repeat(300_000));
      times.push(await now());
    }
    expect(await engine.sql(db, 'SELECT id FROM contact_photos')).to.have.length(5);
    await restore(times[0], '--book', 'Contacts');
    expect((await book.photo(bo))[0]).to.equal('z');
    for (const scope of [['--book', 'Team'], []]) {
      expect(await command('restore', ANN, '--to', times[2], ...scope)).to.match(/Ada .* no longer has its photo/);
      expect((await book.photo(ada))[0]).to.equal('f');
    }
    await restore(times[5]);
    expect((await book.photo(ada))[0]).to.equal('e');
    await command('check');
  });

  it('drops the oldest versions once it has no photos left', async () => {
    await command('tenant', 'set', 'example.com', '--history-mib', '1');
    const notes = (letter) => ({ BodyType: 'Text', $value: letter.repeat(30_000) });
    const [ada] = await book.add(person('Ada'));
    const times = [];
    for (let count = 0; count < 40; count++) {
      await book.update(ada, { SetItemField: [{ ...field('item:Body'), Contact: { Body: notes('ab'[count % 2]) } }] });
      times.push(await now());
    }
    expect(await failure('restore', ANN, '--to', times[1])).to.include('does not reach back');
    expect((await restore(times[10])).steps).to.have.length(1);
  });

  it('refuses a restore that it could not undo, and keeps all of one that it makes', async () => {
    await command('tenant', 'set', 'example.com', '--history-mib', '1');
    const time = await now();
    const ids = await book.add(person('Ada'), person('Bo'), person('Cy'));
    for (const [index, id] of ids.entries()) await book.setPhoto(id, String(index).repeat(600_000));
    expect(await failure('restore', ANN, '--to', time)).to.match(/could not be undone.* 2 MiB.*--history-mib/);
    await command('tenant', 'set', 'example.com', '--history-mib', '2');
    await book.setPhoto(ids[0], 'x'.repeat(600_000));
    const before = await mailboxState(book);
    await restore((await restore(time)).undoTime);
    expect(await mailboxState(book)).to.deep.equal(before);
  });

  for (const DeleteType of ['HardDelete', 'MoveToDeletedItems']) {
    it(`brings back the books within one that was emptied by ${DeleteType}`, async () => {
      const team = await book.addBook('Team');
      await book.addTo(await book.addBook('Inner', team), person('Bo'));
      const [before, time] = [await mailboxState(book), await now()];
      await book.first('EmptyFolder', { FolderIds: folders(team), DeleteType, DeleteSubFolders: true });
      await restore(time, '--book', 'Team');
      expect(await mailboxState(book)).to.deep.equal(before);
    });
  }

  it('names a book that is gone', async () => {
    const team = await book.addBook('Team');
    await book.addTo(team, person('Ada'));
    await book.deleteBook(team, 'HardDelete');
    expect((await json('history', ANN)).map((change) => change.book)).to.deep.equal(['Team', 'Team', 'Team']);
  });

  it('says when a contact is no longer private, or a book comes back under another name', async () => {
    const team = await book.addBook('Team');
    const [ada] = await book.add(person('Ada'));
    const time = await now();
    await book.update(ada, { SetItemField: [{ ...field('item:Sensitivity'), Contact: { Sensitivity: 'Private' } }] });
    await book.deleteBook(team, 'HardDelete');
    await book.addBook('Team');
    expect(await command('restore', ANN, '--to', time, '--book', 'Team')).to.include('(as Team (2), since its name');
    expect(await command('restore', ANN, '--to', time)).to.include('(no longer private)');
  });

  it('erases a contact for good, wherever it has been', async () => {
    const Body = { BodyType: 'Text', $value: 'Zyxwv '.repeat(2000) };
    const [ada] = await book.add(person('Zyxwv', { Body }), person('Bo'));
    await book.setPhoto(ada, 'Zyxwv face');
    const choir = await book.addGroup('Choir', [{ ItemId: ada, EmailAddress: 'zyxwv2@example.org' }]);
    await book.update(choir, {
      SetItemField: [{ ...field('contacts:DisplayName'), DistributionList: { DisplayName: 'Band' } }],
    });
    const time = await now();
    await book.set(ada, 'DisplayName', 'Renamed');
    await book.delete(ada, 'MoveToDeletedItems');
    expect(await command('erase', ANN, 'zyxwv', '--dry-run')).to.match(/^Would erase .* in 4 versions/);
    await command('erase', ANN, 'zyxwv@example.org');
    await restore(time);
    expect([await book.names(), await book.names({}, 'deleteditems')]).to.deep.equal([['Bo', 'Band'], []]);
    expect(JSON.stringify(await contentsOf(db))).not.to.match(/zyxwv/i);
    expect(await engine.sql(db, 'SELECT id FROM contact_photos')).to.deep.equal([]);
    await command('check');
    // Reading a SQLite file in the server's own process would drop the server's locks on it.
    if (engine.name === 'SQLite')
      expect(spawnSync(process.execPath, ['-p', FILES_HOLD_NAME, db, `${db}-wal`]).stdout.toString()).to.equal(
        'false\n',
      );
  });

  it('refuses what is unclear, and changes nothing', async () => {
    await book.add(person('Ada'), person('Ada'));
    expect(await failure('erase', ANN, 'Ada')).to.match(/2 contacts match: .* Give a UID, or add --all/);
    expect(await failure('erase', ANN, 'Eve')).to.include('No contact has or had');
    for (const time of ['yesterday', '2026-02-30', '5'])
      expect(await failure('restore', ANN, '--to', time)).to.include('It must be a time such as');
    expect(await failure('restore', ANN, '--to', '2999-01-01')).to.include('in the future');
    expect(await failure('restore', ANN, '--to', '0s', '--book', 'Nowhere')).to.include('There is no book "Nowhere"');
    expect(await book.names()).to.deep.equal(['Ada', 'Ada']);
    expect(await json('erase', ANN, 'Ada', '--all')).to.have.length(2);
  });
});
