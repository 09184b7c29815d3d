import { existsSync, statSync } from 'node:fs';
import Database from 'better-sqlite3';
import { expect } from 'chai';
import { heldWork } from '../support/held-work.mjs';
import { openEngine } from '../support/internals.mjs';
import { until } from '../support/load.mjs';
import { newSqliteStore } from '../support/stores.mjs';

const MIB = 2 ** 20;
const count = async (sql) => (await sql.get('SELECT count(*) AS rows FROM probes')).rows;
const insert = (sql, bytes = 1) => sql.run('INSERT INTO probes (filler) VALUES (zeroblob(?))', bytes);

describe('the connections to a SQLite file', () => {
  let db, engine, held;
  const walBytes = () => statSync(`${db}-wal`).size;
  beforeEach(async () => {
    db = await newSqliteStore();
    engine = await openEngine(db);
    held = heldWork();
  });
  afterEach(() => {
    held.release();
    return engine.close();
  });
  const pausedRead = () => engine.read(async (sql) => [await count(sql), await held.pause(), await count(sql)]);

  it('let a paused read keep its snapshot, while others write and see what was written', async () => {
    const reading = pausedRead();
    await until(() => held.started === 1);
    await engine.write(insert);
    expect([await engine.read(count), await count(engine.query)]).to.deep.equal([1, 1]);
    held.release();
    expect(await reading).to.deep.equal([0, undefined, 0]);
    expect(await engine.read(count)).to.equal(1);
  });

  it('read beside a paused write, and see none of it until it commits', async () => {
    const writing = engine.write((sql) => insert(sql).then(held.pause));
    await until(() => held.started === 1);
    expect([await engine.read(count), await count(engine.query)]).to.deep.equal([0, 0]);
    held.release();
    await writing;
    expect([await engine.read(count), await count(engine.query)]).to.deep.equal([1, 1]);
  });

  it('answer a single select while a write and every read are paused', async () => {
    const paused = [engine.write(held.pause), ...Array.from({ length: 20 }, pausedRead)];
    await until(() => held.started === 1 + 12);
    expect(await count(engine.query)).to.equal(0);
    held.release();
    await Promise.all(paused);
  });

  it('close after the reads under way, and leave no log behind', async () => {
    await engine.write(insert);
    const reads = Array.from({ length: 20 }, pausedRead);
    const closing = engine.close();
    held.release();
    await closing;
    expect(await Promise.all(reads)).to.deep.equal(Array(20).fill([1, undefined, 1]));
    expect(existsSync(`${db}-wal`)).to.equal(false);
  });

  it("give each write its own wait for another process's lock", async () => {
    const impatient = await openEngine(db, { lockWaitMs: 300 });
    const other = new Database(db).exec('BEGIN IMMEDIATE');
    const patientWrite = engine.write(insert);
    expect((await impatient.write(insert).catch((error) => error)).message).to.include('database is locked');
    expect(await engine.read(count)).to.equal(0);
    other.close();
    await Promise.all([patientWrite, impatient.write(insert)]);
    await impatient.close();
    expect(await engine.read(count)).to.equal(2);
  });

  it('give back the space of a large write when its process ends, though another has the file open', async () => {
    const importer = await openEngine(db);
    await importer.write((sql) => insert(sql, 24 * MIB));
    await importer.close();
    expect(walBytes()).to.equal(0);
    expect(await engine.read(count)).to.equal(1);
  });

  it('give back the space of a large write once an older read has ended', async () => {
    const reading = pausedRead();
    await until(() => held.started === 1);
    await engine.write((sql) => insert(sql, 24 * MIB));
    expect(walBytes()).to.be.above(24 * MIB);
    held.release();
    await reading;
    await until(() => walBytes() === 0);
    expect(await engine.read(count)).to.equal(1);
  });
});
