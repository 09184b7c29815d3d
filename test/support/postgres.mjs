import { spawnSync } from 'node:child_process';
import { appendFileSync, chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { loadPostgresEngine, migrationsAfter } from './internals.mjs';
import { freePort } from './ports.mjs';
import { engine, useEngine } from './stores.mjs';

const DEBIAN = '/usr/lib/postgresql';
const BIN =
  process.env.POSTGRES_BIN ?? (existsSync(DEBIAN) ? join(DEBIAN, readdirSync(DEBIAN).sort().at(-1), 'bin') : '');

export const POSTGRES = {
  isPresent: () => existsSync(join(BIN, 'initdb')),
  howToGet: 'PostgreSQL is missing: apt-get install postgresql, or set POSTGRES_BIN to the folder of initdb',
};

/** PostgreSQL refuses to run as root. */
export const POSTGRES_USER = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};

async function connect(url) {
  const client = new pg.Client(url).on('error', () => {});
  await client.connect();
  return client;
}

function enableTls(dataFolder, { cert, key }) {
  for (const [name, pem] of Object.entries({ 'server.crt': cert, 'server.key': key })) {
    writeFileSync(join(dataFolder, name), pem, { mode: 0o600 });
    if (POSTGRES_USER.uid) chownSync(join(dataFolder, name), POSTGRES_USER.uid, POSTGRES_USER.gid);
  }
  appendFileSync(join(dataFolder, 'postgresql.conf'), 'ssl = on\n');
}

/**
 * A throwaway cluster on loopback, with the members of an engine in stores.mjs. Each store is a schema of its own.
 * With a certificate in `tls`, it offers TLS beside plain text.
 */
export async function startPostgres({ tls } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'ucs-postgres-'));
  if (POSTGRES_USER.uid) chownSync(folder, POSTGRES_USER.uid, POSTGRES_USER.gid);
  function tool(name, ...args) {
    const { status, stderr } = spawnSync(join(BIN, name), ['-D', join(folder, 'data'), ...args], {
      cwd: folder,
      ...POSTGRES_USER,
    });
    if (status !== 0) throw new Error(`${name}: ${stderr}`);
  }
  // The tests kill processes, never the machine, so what the system has been handed is safe without fsync.
  const start = () => tool('pg_ctl', 'start', '-l', 'log', '-o', `-h 127.0.0.1 -p ${port} -k '' -c fsync=off`);
  const halt = (mode = 'immediate') => tool('pg_ctl', 'stop', '-m', mode);
  function remove() {
    process.off('exit', remove);
    if (existsSync(join(folder, 'data/postmaster.pid'))) halt();
    rmSync(folder, { recursive: true });
  }
  tool('initdb', '--no-sync', '--auth=trust', '--username=ucs', '--encoding=UTF8', '--locale=C.UTF-8');
  if (tls) enableTls(join(folder, 'data'), tls);
  // Chosen last, to leave other tests the least time to take it.
  const port = await freePort();
  process.on('exit', remove);
  start();

  const url = `postgres://ucs@127.0.0.1:${port}/postgres`;
  let stores = 0;
  async function sql(db, statement) {
    const client = await connect(db);
    return client
      .query(statement)
      .then(({ rows }) => rows)
      .finally(() => client.end());
  }
  async function newStore() {
    const schema = `store${++stores}`;
    await sql(url, `CREATE SCHEMA ${schema}`);
    return `${url}?options=-csearch_path%3D${schema}`;
  }
  async function lock(db) {
    const client = await connect(db);
    await client.query('BEGIN; LOCK TABLE lists, probes IN EXCLUSIVE MODE');
    return () => client.end();
  }
  const driver = {
    target: pg.Client.prototype,
    methods: ['query'],
    textOf: (_, query) => query.text ?? query,
    fail: () => Promise.reject(new Error('an injected failure')),
  };
  const { POSTGRES_DIALECT } = await loadPostgresEngine();
  const schemaScript = (version) =>
    `${migrationsAfter(0, POSTGRES_DIALECT, '').slice(0, version).join('')}
     CREATE TABLE ucs_schema (version INTEGER NOT NULL); INSERT INTO ucs_schema VALUES (${version});`;
  return {
    name: 'PostgreSQL',
    schemaScript,
    url,
    start,
    halt,
    remove,
    sql,
    lock,
    driver,
    newStore,
    newThrowawayStore: newStore,
  };
}

/** Makes a new cluster the engine of stores.mjs. */
export const switchToPostgres = async () => useEngine(await startPostgres());

/** Removes the cluster, if one was started. */
export function switchToSqlite() {
  engine.remove?.();
  useEngine();
}
