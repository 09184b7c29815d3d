import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect } from 'chai';
import { Caller } from '../support/caller.mjs';
import { serve, ucs, ucsOk } from '../support/command.mjs';
import { contentsOf } from '../support/contents.mjs';
import { impersonation } from '../support/envelope.mjs';
import { Load, seedWriters, writer } from '../support/load.mjs';
import { populateMailbox } from '../support/sample-requests.mjs';
import { engine, newSqliteStore, newStore } from '../support/stores.mjs';
import { useWorld } from '../support/world.mjs';

describe('ucs backup @slow', () => {
  it('takes a consistent copy under load, which serves as it is', async () => {
    const [db, file] = [await seedWriters(await newStore()), await newSqliteStore()];
    const server = await serve(['--db', db, '--log-level', 'warn']);
    const earlier = await writer(server.url).addContact('earlier@example.org');
    const load = new Load();
    load.start(server.url);
    await load.progress();
    await ucsOk(['backup', file, '--db', db]);
    await load.stop();
    await server.stop();
    expect([...load.failures]).to.deep.equal([]);
    expect([readdirSync(dirname(file)), statSync(file).mode & 0o777]).to.deep.equal([['ucs.db'], 0o600]);

    const bytes = readFileSync(file);
    await ucsOk(['check', '--db', file]);
    expect(readFileSync(file).equals(bytes), 'unchanged by the check').to.equal(true);
    const restored = await serve(['--db', file]);
    await writer(restored.url).succeed('TagImContact', { ContactId: earlier });
    await restored.stop();
    expect((await ucs(['backup', file, '--db', db])).stderr).to.include('never replaces');
  });

  it('does not pass off a store that is not there as an empty one', async () => {
    const [truncated, file] = [await newSqliteStore(), await newSqliteStore()];
    writeFileSync(truncated, '');
    for (const db of [await newStore(), truncated]) {
      for (const command of [['backup', file], ['check'], ['copy', '--to', file]])
        expect((await ucs([...command, '--db', db])).stderr).to.include('There is no store');
    }
  });

  it('takes no mistyped database for a file, and does not repeat it', async () => {
    const db = await seedWriters(await newStore());
    for (const command of [
      ['backup', 'postgres://a:hunter2@b'],
      ['copy', '--to', 'postgres:/a:hunter2@b'],
      ['copy', '--to', 'dbname=a password=hunter2'],
      ['copy', '--to', ':memory:'],
    ]) {
      const { status, stderr } = await ucs([...command, '--db', db]);
      expect([status, stderr.includes('hunter2')]).to.deep.equal([1, false]);
    }
  });
});

describe('a populated store @slow', () => {
  let db;
  const world = useWorld(async () => ({
    db: (db = await newStore()),
    distributionLists: [{ address: 'sales@example.com', members: ['ann@example.com'] }],
  }));
  beforeEach(() => populateMailbox(world.ann));

  it('is copied to SQLite and back, with its ids, versions and credentials', async () => {
    const contacts = Array.from({ length: 1000 }, (_, n) => ({ address: `${n}@example.org`, name: `Zoë 😀 ${n}` }));
    await world.server.seed({ users: [{ address: 'bob@example.com', token: 'a token', list: { contacts } }] });
    const [file, back] = [await newSqliteStore(), await newStore()];
    await ucsOk(['copy', '--db', db, '--to', file]);
    await ucsOk(['copy', '--db', file, '--to', back]);
    const contents = await contentsOf(db);
    expect(await contentsOf(back)).to.deep.equal(contents);
    for (const table of ['containers', 'container_members', 'instances', 'endpoints', 'subscribers', 'stamps'])
      expect(contents[table], table).not.to.have.length(0);
    const server = await serve(['--db', back]);
    expect(await new Caller(server.url, 'ann@example.com').list()).to.deep.equal(await world.ann.list());
    await server.stop();
    const again = await ucs(['copy', '--db', file, '--to', back]);
    expect([again.status, /not empty/.test(again.stderr)]).to.deep.equal([1, true]);
  });

  const DAMAGE = {
    'UPDATE lists SET contact_count = 7': /wrong count of contacts/,
    'UPDATE lists SET added_group_count = 7': /wrong count of groups/,
    'UPDATE lists SET next_group_number = 4': /group number out twice/,
    'UPDATE lists SET book_count = 7': /wrong count in its address book/,
    'DELETE FROM contact_keys': /contact that lacks its search keys/,
    "DELETE FROM contacts WHERE folder_id = 'contacts'": /search keys of a contact that is gone/,
    "UPDATE contacts SET folder_id = 'quickcontacts'": /stray contact/,
    "UPDATE books SET item_count = 5 WHERE name = 'Friends'": /wrong count in its address book/,
    "UPDATE books SET parent_id = 'gone' WHERE name = 'Friends'": /book in a folder that it lacks/,
    "UPDATE books SET id = 'quickcontacts', parent_id = 'deleteditems' WHERE name = 'Friends'": /IM list in the trash/,
    'DELETE FROM lists': /has no list/,
    'DELETE FROM domains': /domain that its tenant does not own/,
    'DELETE FROM memberships': /contact that is in no group/,
    'UPDATE memberships SET group_number = 2': /group that takes none/,
    "DELETE FROM im_groups WHERE kind = 'favorites'": /lacks a built-in group/,
    'UPDATE contacts SET changed_version = 99': /of a version that it has not reached/,
    'DELETE FROM changes WHERE version = 2': /gap in its change log/,
    'DELETE FROM changes WHERE version = (SELECT version FROM lists ORDER BY version DESC LIMIT 1)':
      /does not end at its version/,
    'UPDATE container_members SET container = 2': /member of a container that it lacks, or of the private one/,
    'UPDATE instances SET container = 306': /instance in a container that it lacks/,
    'DELETE FROM endpoints': /instance that would outlive its endpoint/,
    'DELETE FROM stamps': /card that no list would show/,
    "UPDATE contacts SET im_address = 'other@example.com' WHERE folder_id = 'quickcontacts'":
      /contact "other@example.com" under a wrong key/,
    "UPDATE im_groups SET name = 'Other' WHERE kind = 'user'": /group "Other" under a wrong key/,
  };
  for (const [statement, finding] of Object.entries(DAMAGE)) {
    it(`fails ucs check after ${statement}`, async () => {
      await engine.sql(db, statement);
      const { status, stdout } = await ucs(['check', '--db', db]);
      expect(stdout).to.match(new RegExp(`^ann@example.com .*${finding.source}`, 'm'));
      expect(status).to.equal(1);
    });
  }

  it('has an audit record of who changed whose list, which outlives the list', async () => {
    const audit = async (...args) => JSON.parse(await ucsOk(['audit', ...args, '--json', '--db', db]));
    const reply = await world.bridge.call(
      'AddNewImContactToGroup',
      { ImAddress: 'cy@example.com' },
      impersonation('bob@example.com'),
    );
    await world.bob.addContact('cy@example.com');
    await world.bob.call('AddImGroup', { DisplayName: 'Tagged' });
    await ucsOk(['user', 'remove', 'bob@example.com', '--db', db]);
    const [added, removed, ...others] = await audit('list', 'Bob@example.com');
    expect(added).to.include({
      actor: 'bridge@example.com',
      subject: 'bob@example.com',
      operation: 'AddNewImContactToGroup',
      requestId: reply.headers['x-request-id'],
    });
    expect([added.detail, removed.actor, others]).to.deep.equal([
      'version 2, added contact cy@example.com',
      'operator',
      [],
    ]);
    expect(await audit('list', '--by', 'ann@example.com', '--limit', '2')).to.have.length(2);
    expect([await audit('prune', '--keep-days', '1'), await audit('prune', '--keep-days', '0')]).to.deep.equal([
      { removed: 0 },
      { removed: 11 },
    ]);
  });
});
