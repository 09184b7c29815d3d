import Database from 'better-sqlite3';
import { expect } from 'chai';
import { CardFiles } from '../support/card-files.mjs';
import { useStatements } from '../support/statements.mjs';
import { newSqliteStore } from '../support/stores.mjs';
import { cardIn } from '../support/vcards.mjs';
import { useWorld } from '../support/world.mjs';

describe('the cost of one vCard on SQLite', () => {
  let db;
  const world = useWorld(async () => ({ db: (db = await newSqliteStore()) }));
  const statements = useStatements();

  it('does not grow with the mailbox, since its name and its UID are found through indexes', async () => {
    const files = new CardFiles(world.ann);
    const run = await statements.during(async () => {
      await files.put('a.vcf', cardIn('3.0', 'UID:a', 'FN:A'));
      await files.get('a.vcf');
    });
    const database = new Database(db);
    const steps = run
      .filter((text) => /^\s*SELECT/.test(text))
      .flatMap((text) => database.prepare(`EXPLAIN QUERY PLAN ${text}`).all(...(text.match(/\?/g) ?? [])))
      .map(({ detail }) => detail);
    database.close();
    expect(steps.join()).to.include('contacts_by_uid').and.include('contacts_by_resource_name');
    expect(steps).not.to.include('SEARCH contacts USING PRIMARY KEY (mailbox_id=?)');
  });
});
