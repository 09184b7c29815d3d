import { spawnSync } from 'node:child_process';
import { chmodSync, chownSync, mkdirSync, mkdtempSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { serve } from '../support/command.mjs';
import { Load, seedWriters, statusAt, until, writer } from '../support/load.mjs';
import { POSTGRES, POSTGRES_USER, startPostgres } from '../support/postgres.mjs';
import { needs, succeed } from '../support/tools.mjs';

const ROOT_RIGHTS = { isPresent: () => process.getuid() === 0, howToGet: 'Mounting a small disk needs root' };

describe('a full disk', () => {
  needs(ROOT_RIGHTS, POSTGRES);
  let disk;
  beforeEach(async () => {
    disk = mkdtempSync(join(tmpdir(), 'ucs-disk-'));
    await succeed('mount', ['-t', 'tmpfs', '-o', 'size=48m', 'tmpfs', disk]);
    chmodSync(disk, 0o755);
  });
  afterEach(() => {
    spawnSync('umount', ['--lazy', disk]);
    rmdirSync(disk);
  });

  async function fillAndFree(db) {
    const server = await serve(['--db', await seedWriters(db), '--log-level', 'silent']);
    const load = new Load();
    load.start(server.url);
    await load.progress();
    expect(() => writeFileSync(join(disk, 'ballast'), Buffer.alloc(2 ** 26))).to.throw(/ENOSPC/);
    await until(() => load.failures.size > 0);
    await until(async () => (await statusAt(server.url, '/readyz')) === 503);
    await writer(server.url).list();

    rmSync(join(disk, 'ballast'));
    await load.expectRecovery(server, db);
  }

  it('gives writers a transient fault on SQLite, loses nothing, and is recovered from', () =>
    fillAndFree(join(disk, 'ucs.db')));

  it('does the same on PostgreSQL', async () => {
    const postgres = await startPostgres();
    try {
      const space = join(disk, 'space');
      mkdirSync(space);
      chownSync(space, POSTGRES_USER.uid, POSTGRES_USER.gid);
      await postgres.sql(postgres.url, `CREATE TABLESPACE small LOCATION '${space}'`);
      await postgres.sql(postgres.url, 'ALTER DATABASE postgres SET default_tablespace = small');
      await fillAndFree(await postgres.newStore());
    } finally {
      postgres.remove();
    }
  });
});
